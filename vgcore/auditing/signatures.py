"""Read from a pricer's signature which of its arguments is which."""

import inspect
from collections.abc import Callable, Mapping
from inspect import Parameter
from textwrap import shorten

from vgcore.models.base import Model
from vgcore.models.variance_gamma import VarianceGamma
from vgcore.numerics.arrays import Numbers
from vgcore.wording import listed

TERMS = ("spot", "strike", "maturity", "rate", "dividend")
ARGUMENTS = (*TERMS, *VarianceGamma.declared())
# The usual names of each role, in lower case and without underscores. A name under two roles is never guessed.
_NAMES = {
    "spot": "s s0 st so spot spotprice stock stockprice underlying price0",
    "strike": "k ks strike strikes strikeprice",
    "maturity": "t tau ttm texp maturity expiry timetomaturity timetoexpiry",
    "rate": "r rf ir intr rate riskfree riskfreerate interestrate",
    "dividend": "q d div divr dividend dividends divyield dividendyield",
}
_CGM = ("c", "g", "m")  # in which Variance Gamma may be given too
MAY_LACK = ("rate", "dividend")  # a pricer without one is probed with 0 for it
_LONGEST_DEFAULT = 24  # characters


class Reading:
    """Which argument takes each role. With `doubts`, the pricer cannot be called until its user settles them."""

    def __init__(self, pricer: Callable[..., object], names: object, model: type[Model]) -> None:
        """Match a pricer's arguments to their roles. `names` gives the role of some, or None to leave one alone."""
        try:
            every = inspect.signature(pricer).parameters
        except (TypeError, ValueError):  # as for some compiled functions
            every = inspect.signature(lambda **_: None).parameters
        named = {name: one for name, one in every.items() if one.kind not in (one.VAR_POSITIONAL, one.VAR_KEYWORD)}
        takes_any = any(one.kind is one.VAR_KEYWORD for one in every.values())
        self.pricer, self.parameters, self.model = pricer, named, model
        self.told = _checked({} if names is None else names, named, takes_any, list(self.usual_names))
        self.roles = {role: name for name, role in self.told.items() if role}  # the arguments' names, by role
        self.doubts: list[str] = []
        self.guesses: dict[str, str] = {}  # a role for each argument in doubt, to show in `names=`
        free = [name for name in named if name not in self.told]
        for role in self.arguments:
            self._assign(role, free)
        if not self.roles.keys() & model.declared().keys():
            for role in self.letters:
                self._assign(role, free)
        self._assign("kind", [name for name in free if _is_required(named[name])])
        if takes_any and all(role == name for role, name in self.roles.items()):
            self.roles = {role: role for role in self.arguments} | self.roles
        self._note_the_rest()

    def _assign(self, role: str, free: list[str]) -> None:
        """Give a role to the argument that is named for it. Of several, the role's own name or a required one wins."""
        claims = [name for name in free if self.roles_of(name) == [role]]
        if role in self.roles or not claims:
            return
        required = [name for name in claims if _is_required(self.parameters[name])]
        first, *rivals = [role] if role in claims else required or claims
        if rivals:
            self.doubts.append(f"{listed([first, *rivals])} could each be {self.word(role)}.")
            self.guesses[first] = role
        else:
            self.roles[role] = first

    def _note_the_rest(self) -> None:
        """Note as doubts the required arguments that have no role, and the roles that have no argument."""
        missing = [role for role in self.missing if role not in self.guesses.values()]
        placed = {*self.roles.values(), *self.guesses}
        unplaced = [one for name, one in self.parameters.items() if name not in placed]
        for one in filter(_is_required, unplaced):
            usual = self.roles_of(one.name)
            if len(usual) > 1:
                self.doubts.append(f"{one.name} could be {' or '.join(map(self.word, usual))}.")
            elif not set(usual) & set(self.guesses.values()):
                self.doubts.append(f"The role of {one.name} is not known, and it has no default.")
            if guess := next((role for role in (*usual, *missing) if role in missing), None):
                self.guesses[one.name] = guess
                missing.remove(guess)
        if needed := [role for role in missing if role not in ("strike", *MAY_LACK)]:
            self.doubts.append(f"No argument was found for {listed(list(map(self.word, needed)))}.")
            spare = [one.name for one in unplaced if not _is_required(one) and one.name not in self.told]
            self.guesses |= dict(zip(spare, needed, strict=False))

    @property
    def arguments(self) -> tuple[str, ...]:
        """The roles that a call has values for."""
        return *TERMS, *self.model.declared()

    @property
    def letters(self) -> tuple[str, ...]:
        """The roles of the model's other form, if it has one."""
        return _CGM if self.model is VarianceGamma else ()

    @property
    def usual_names(self) -> dict[str, str]:
        """The names of every role."""
        own = {name: f"{name.lower().replace('_', '')} {one.names}" for name, one in self.model.declared().items()}
        return {**_NAMES, **own, **{name: name for name in self.letters}, "kind": "kind type optiontype opttype"}

    def roles_of(self, name: str) -> list[str]:
        return [role for role, usual in self.usual_names.items() if name.lower().replace("_", "") in usual.split()]

    def word(self, role: str) -> str:
        """Return a role as it stands in a sentence."""
        if role in self.model.declared():
            return self.model.declared()[role].symbol
        return role.upper() if role in self.letters else "call or put" if role == "kind" else f"the {role}"

    @property
    def lacking(self) -> list[str]:
        """The inputs that the pricer has no argument for, and takes to be 0."""
        return [role for role in MAY_LACK if role not in self.roles]

    @property
    def missing(self) -> list[str]:
        """The roles that have no argument yet. An FFT may do without the strike."""
        model = self.letters if self.roles.keys() & set(self.letters) else self.model.declared()
        return [role for role in ("spot", "strike", "maturity", *model, *MAY_LACK) if role not in self.roles]

    def call(self, inputs: Mapping[str, Numbers], kind: str) -> object:
        """Call the pricer with the values of `arguments`, in its own terms."""
        cgm = VarianceGamma(*(inputs[name] for name in self.model.declared())).cgm if self.letters else ()
        values = {**inputs, **dict(zip(self.letters, map(float, cgm), strict=True)), "kind": kind}
        named = {name: values[role] for role, name in self.roles.items()}
        by_place = [one for one in self.parameters.values() if one.kind is Parameter.POSITIONAL_ONLY]
        placed = [named.pop(one.name, one.default) for one in by_place]
        return self.pricer(*placed, **named)

    def in_words(self, others: Mapping[str, str] | None = None) -> str:
        """Say how the arguments were read, and what is in doubt. `others` are the arguments that `probe` was given."""
        roles = {name: role for role, name in self.roles.items()}
        in_order = [name for name in {**self.parameters, **roles} if name in roles]
        read = [f"{name} as {self.word(roles[name])}" for name in in_order]
        unread = [one for name, one in self.parameters.items() if name not in roles and not _is_required(one)]
        kept = [f"{one.name} = {shorten(repr(one.default), _LONGEST_DEFAULT, placeholder='…')}" for one in unread]
        sentences = [f"The arguments were read as follows: {listed(read)}." if read else "No argument was recognised."]
        if kept:
            sentences.append(f"Left at {'its default' if len(kept) == 1 else 'their defaults'}: {listed(kept)}.")
        if self.doubts:
            sentences += [*self.doubts, self._settling_line(others or {})]
        else:
            sentences += [f"It takes no {role}, so it was probed without one." for role in self.lacking]
        return " ".join(sentences)

    def _settling_line(self, others: Mapping[str, str]) -> str:
        if not self.guesses:
            return f"Add what is missing, or wrap it as pricer({'=, '.join(self.arguments)}=)."
        names = repr({**self.told, **self.guesses}).replace("'", '"')
        function = getattr(self.pricer, "__name__", "")
        given = "".join(f", {name}={value}" for name, value in others.items())
        call = f"probe({function if function.isidentifier() else 'pricer'}{given}, names={names})"
        return f"The roles are {listed(list(self.usual_names))}. If this guess is right, one line settles it:\n{call}"


def _checked(names: object, named: Mapping[str, Parameter], takes_any: bool, known: list[str]) -> dict[str, str | None]:
    if not isinstance(names, Mapping):
        raise ValueError(f'names must map arguments to their roles, as in {{"x": "strike"}}, got {names!r}')
    roles = [role.lower() if isinstance(role, str) and role not in known else role for role in names.values()]
    for name, role in zip(names, roles, strict=True):
        if name not in named and not takes_any:
            raise ValueError(f"names has {name!r}, but the pricer's arguments are {listed(list(named)) or 'none'}")
        if role not in (None, *known):
            raise ValueError(f"names gives {name!r} the role {role!r}, but the roles are {listed(known)}")
        if role and roles.count(role) > 1:
            raise ValueError(f"names gives the role {role!r} to more than one argument")
    return dict(zip(names, roles, strict=True))


def _is_required(parameter: Parameter) -> bool:
    return parameter.default is Parameter.empty
