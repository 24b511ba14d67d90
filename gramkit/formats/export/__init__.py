"""From tables to context-free rules, and from those to the notations of other tools.

`variants` finds every label that the rules can build, `phrases` groups those that no rule tells apart, and `unshelving`
threads the shelf through the groups. The modules after those know only plain rules, as in `cfg`.
"""
