"""The chart on a lattice, node by node."""

from collections.abc import Iterable, Iterator

from gramkit.chart.forest import Token
from gramkit.chart.labels import Analysis
from gramkit.chart.parser import Chart
from gramkit.collector import collector_paused
from gramkit.diagnostics import Diagnostic, UsageError
from gramkit.lattice import Lattice, Link
from gramkit.speech.model import LinearModel
from gramkit.speech.points import KnownOutlook, Outlook, Points
from gramkit.speech.results import LatticeResult
from gramkit.speech.scoring import Scorer
from gramkit.speech.search import Search
from gramkit.speech.settings import Speech
from gramkit.speech.stages import Stages

_WIDENING = 4
_FIRST_RETREAT = 16


class LatticeParser:
    """After any sequence of adds and revokes, it is in the state of a fresh run on the nodes that remain."""

    def __init__(self, chart: Chart, settings: Speech, model: LinearModel) -> None:
        self._chart = chart
        self._width = settings.width
        self._scorer = Scorer(chart.engine, settings, model)
        self._points = Points(self._scorer)
        self._stages = Stages(chart, self._scorer, Outlook())

    def add(self, links: Iterable[Link]) -> None:
        """Read all the links into one new node. An error changes nothing."""
        known = len(self._points)
        self._points.add(links)
        try:
            self._catch_up(self._stages, self._width)
        except BaseException:
            self._points.remove_last()
            del self._stages[known:]
            raise

    def revoke(self) -> None:
        """Undo the last `add`."""
        if len(self._points) == 1:
            raise UsageError(Diagnostic("nothing-to-revoke", "there is no node to revoke"))
        self._points.remove_last()
        del self._stages[len(self._points) :]

    def finish(self) -> LatticeResult:
        """The readings of the paths to the last node. The parser can go on afterwards."""
        stages, width, retreat = self._stages, self._width, _FIRST_RETREAT
        work = stages[-1].work
        while width and stages[-1].has_pruned and not stages[-1].sentences:
            # The beam has killed the parse. Going back further each time, it ends with a run that prunes nothing.
            failure = max(at for at, stage in enumerate(stages) if stage.forwards)
            stages = stages.up_to(max(1, failure - retreat))
            before, width, retreat = stages[-1].work, width * _WIDENING, retreat * _WIDENING
            self._catch_up(stages, width)
            work += stages[-1].work - before
        return LatticeResult(self._scorer, self._chart.start, self._points.best_text(), stages[-1].sentences, work)

    def _parse(self, lattice: Lattice) -> LatticeResult:
        """Only for a new parser, which is then used up. Knowing what is to come, it can compare nodes."""
        if len(lattice.links) > (limits := self._chart.engine.limits).lattice:
            raise limits.exceeded("lattice", "the lattice has too many links")
        with collector_paused():
            for links in filter(None, lattice.entering.values()):
                self._points.add(links)
            self._stages = Stages(
                self._chart, self._scorer, KnownOutlook(self._points, self._scorer, self._chart.at_end)
            )
            self._catch_up(self._stages, self._width)
            result = self.finish()
            self._stages.close()
        result.lattice = lattice
        return result

    def _best_beginnings(self, links: Iterable[Link]) -> Iterator[list[Token | Analysis] | None]:
        """At the end of each link, the words and rules of the analysis that the beam liked best."""
        search, stages = Search(self._scorer, self._chart.start, by_meaning=False, is_advised=False), self._stages
        for link in links:
            spine = list(stages[self._points.numbers[link.target]].items[:1])
            while spine and (outer := stages.contexts[spine[-1].origin][spine[-1].state.mothers][1]):
                spine.append(outer)
            derivations = (next(search.derivations(item)) for item in reversed(spine))
            yield [leaf for each in derivations for leaf in each.leaves()] if spine else None

    def _catch_up(self, stages: Stages, width: int | None) -> None:
        with collector_paused():
            for arcs in self._points[len(stages) :]:
                stages.add(arcs, width)
