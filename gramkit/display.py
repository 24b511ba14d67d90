"""Lets a value show itself as a picture in a notebook."""


class Displayed:
    __slots__ = ()

    def _repr_svg_(self) -> str | None:
        from gramkit.render.pictures import for_notebook  # the one import that goes up the layers

        return for_notebook(self)
