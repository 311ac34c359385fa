"""The models, one a file, and an option in the units that the formulas use."""

from vgcore.models.base import Model
from vgcore.models.bates import Bates
from vgcore.models.black_scholes import BlackScholes
from vgcore.models.cgmy import CGMY
from vgcore.models.heston import Heston
from vgcore.models.kou import Kou
from vgcore.models.merton import Merton
from vgcore.models.nig import NIG
from vgcore.models.variance_gamma import VarianceGamma

# By their keys in links. The app offers them all.
MODELS: dict[str, type[Model]] = {
    model.key: model for model in (VarianceGamma, Heston, Bates, BlackScholes, Merton, Kou, NIG, CGMY)
}
