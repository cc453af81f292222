"""How a result reaches its table and its chart.

Those are drawn in `views`, a later layer. So `summary`, `plot` and `_repr_html_` import
`views.notebook` inside the method, which also keeps pandas and plotly out of `import reliability_core`.
"""


class ShownInNotebook:
    def _repr_html_(self) -> str:
        from reliability_core.views import notebook

        return notebook.html(self)
