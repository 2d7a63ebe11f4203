"""How a line's time steps, costs and projects are spoken of. No algorithm reads this."""

from dataclasses import dataclass

MOST_STEPS = 3_600  # One unit of time is cut into at most this many steps.
LAST_FIRST_PROJECT = 10**9


@dataclass(frozen=True)
class Units:
    """The user's own units of time and money.

    Attributes
    ----------
    time
        A name such as "h" or "days".
    steps
        How many of the model's whole time steps make one such unit. With 2, a duration of 3 is 1.5.
    money
        A symbol or a name, such as "€".
    first_project
        The number by which reports and plots call the line's first project. It is 4 for a line that
        has built three already.
    """

    time: str = ""
    steps: int = 1
    money: str = ""
    first_project: int = 1

    def of_time(self, steps: float) -> float:
        """A time in the user's unit, as an int if it is whole.

        Parameters
        ----------
        steps
            A time in the model's steps.

        Returns
        -------
        float
        """
        value = steps / self.steps
        return int(value) if value % 1 == 0 else value

    def span(self, steps: float, unnamed: str = "") -> str:
        """A length of time as text, such as "1.5 h".

        Parameters
        ----------
        steps, unnamed
            A time in the model's steps, and the word to use if the unit has no name.

        Returns
        -------
        str
        """
        digits = len(str(self.steps)) + 1 if self.steps > 1 else 0
        return f"{round(steps / self.steps, digits):,.15g} {self.time or unnamed}".strip()

    def practice(self, steps: float) -> str:
        """An amount of experience as text, such as "3 h of practice".

        Parameters
        ----------
        steps
            A time in the model's steps.

        Returns
        -------
        str
        """
        return f"{span_in_words(self, steps)} of practice"

    def price(self, amount: float) -> str:
        """An amount of money as text, such as "€1,200".

        Parameters
        ----------
        amount
            It is shown to two decimals, or to three digits if it is below 1.

        Returns
        -------
        str
        """
        text = f"{amount:,.2f}".removesuffix(".00") if amount >= 1 else f"{amount:.3g}"
        return self.money + text if self.money in [*"$€£¥"] else f"{text} {self.money}".strip()

    def heading(self, text: str, money: bool = False) -> str:
        """A heading with its unit in brackets, if that has a name.

        Parameters
        ----------
        text, money
            The heading, and whether its unit is that of money and not of time.

        Returns
        -------
        str
        """
        unit = self.money if money else self.time
        return f"{text} ({unit})" if unit else text


def span_in_words(units: Units, steps: float) -> str:
    """A length of time for a sentence, in "time units" if the unit has no name."""
    return units.span(steps, "time unit" if steps == units.steps else "time units")
