"""The models' parameters as settings, named <model>_<parameter> in links. They follow from what a model declares."""

from vgcore.models import MODELS, Model, VarianceGamma
from vgdash.scenario.kinds import Choice, Parameter

MODEL = Choice("Model", VarianceGamma.key, {key: model.label for key, model in MODELS.items()}, name="model")
_WIDER = 2  # than its usual view: how far a parameter's overview reaches
_GAMMA_OVERVIEWS = {"sigma": (0.05, 2), "nu": (0.05, 2), "theta": (-2, 2)}


def link_name(kind: type[Model], name: str) -> str:
    """Return the name in links of one of a model's parameters. Variance Gamma's and other names do not change."""
    return f"{kind.key}_{name}" if kind is not VarianceGamma and name in kind.declared() else name


def own_name(kind: type[Model], name: str) -> str:
    """Return the name that vgcore has for a number in a link."""
    return name.removeprefix(f"{kind.key}_")


def _setting(kind: type[Model], name: str, default: float) -> Parameter:
    one = kind.declared()[name]
    low, high = one.view
    overview = max(min(low, _WIDER * low), one.slider[0]), min(_WIDER * high, one.slider[1])
    return Parameter(
        one.label, default, *one.limits, help=one.help, name=link_name(kind, name), symbol=one.symbol,
        slider=one.slider, view=one.view, overview=_GAMMA_OVERVIEWS[name] if kind is VarianceGamma else overview,
        log=one.slider[0] > 0, role=one.role,
    )  # fmt: skip


# By model, and then by the name in links.
MODEL_PARAMETERS = {
    kind: {
        link_name(kind, name): _setting(kind, name, value)
        for name, value in zip(kind.declared(), kind.example, strict=True)
    }
    for kind in MODELS.values()
}
OF_ANY_MODEL = {name: setting for own in MODEL_PARAMETERS.values() for name, setting in own.items()}
