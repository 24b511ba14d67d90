"""Outside knowledge steers the chart, after Stoness et al. (2004).

An advisor sees phrases and knows nothing of the chart. The chart takes its constituents from an agenda and knows
nothing of advisors. The mediator is that agenda.
"""
