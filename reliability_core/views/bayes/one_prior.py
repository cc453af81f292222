"""One known-shape prior in full: from prior to posterior, both kinds of interval, and R(t)."""

import numpy as np

from reliability_core.inference.bayes.contours import update_curves
from reliability_core.inference.bayes.known_shape import THETA, KnownShapePosterior
from reliability_core.inference.bayes.model import Posterior
from reliability_core.inference.bayes.priors import conjugate_range
from reliability_core.life import formatting, quantities
from reliability_core.project import Study
from reliability_core.project.choices.bayes import ONE_HIGH, ONE_LOW, ONE_SURE, SHAPE
from reliability_core.project.choices.current_model import TIME, fit_of, observed_curve
from reliability_core.project.choices.posteriors import chosen_posterior
from reliability_core.views.blocks import Caution, Chart, Section
from reliability_core.views.charts.curves import Curve, curve_chart

from .charts import update_chart
from .estimates import full_tables, life_and_reliability, median_sentence
from .sensitivity import earlier_test, require_writable_theta, theta_unit


def one_prior(study: Study) -> Section:
    posterior = chosen_posterior(study)
    require_writable_theta(posterior.known)
    figures = {
        f"θ ({theta_unit(study)})": THETA,
        f"MTTF ({study.unit})": quantities.mean_life(posterior.family),
        **life_and_reliability(study, posterior),
    }
    tables = full_tables(
        study, posterior, figures, lambda: fit_of(study, "weibull", shape=posterior.known.shape)
    )
    answer = (
        f"With β known to be {formatting.typed(study.get(SHAPE))}, and {_in_words(study, posterior)}, "
        f"{median_sentence(study, posterior)}"
    )
    return Section("One prior in full", answer, [*_half_a_range(study), *tables])


def prior_to_posterior(study: Study) -> Section:
    posterior = chosen_posterior(study)
    require_writable_theta(posterior.known)
    return Section(
        "Prior to posterior",
        blocks=[*_half_a_range(study), _update(study, posterior), reliability_chart(study, posterior)],
    )


def _half_a_range(study: Study) -> list[Caution]:
    if (study.get(ONE_LOW) is None) == (study.get(ONE_HIGH) is None):
        return []
    return [Caution("The range for η has only one end, so it is not used.", leads=True)]


def _in_words(study: Study, posterior: KnownShapePosterior) -> str:
    a, c = posterior.a, posterior.c
    if (a, c) == (0, 1):
        return "next to nothing known of the life (Jeffreys' prior)"
    if limits := conjugate_range(posterior.known.shape, a, c, ONE_SURE):
        low, high = (formatting.number(end, formatting.digits_to_tell_apart(limits, 4)) for end in limits)
        return f"a prior {formatting.level(ONE_SURE)} sure that η is between {low} and {high} {study.unit}"
    failures = f"{formatting.typed(c - 1)} earlier failure{'s' * (c != 2)}"
    return f"a prior worth {failures} and {earlier_test(study, a) if a else 'no time on test'}"


def _update(study: Study, posterior: KnownShapePosterior) -> Chart:
    kinds = {"Equal tails": "equal", "Highest density": "hpd"}
    if study.sides != "two":
        kinds = {f"{study.sides.title()} bound": "equal"}
    found = {
        label: posterior.estimate(THETA, confidence=study.confidence, sides=study.sides, interval=kind)
        for label, kind in kinds.items()
    }
    least, middle, most = posterior.log_theta_at(np.array([-3.5, 0, 3]))
    # With few failures the tail is so long that the peak would be lost in a corner.
    high = np.exp(min(most, least + 6, middle + 2.5, 700))
    low = np.exp(least) if least > middle - 0.3 else min(np.exp(least), high / 200)
    update = update_curves(posterior, low, high)
    caption = (
        "The prior and the posterior are densities on one scale."
        if update.prior_is_proper
        else "This prior is improper: its area is infinite, so only its form means anything, not its height."
    )
    intervals = {label: (estimate.lower, estimate.upper) for label, estimate in found.items()}
    return Chart(
        "bayes.update",
        "Prior, likelihood and posterior",
        update_chart(update, intervals, f"θ ({theta_unit(study)})"),
        f"{caption} Each bar holds {formatting.level(study.confidence)} of the posterior.",
    )


def reliability_chart(study: Study, posterior: Posterior) -> Chart:
    curve = Curve(
        "Posterior median",
        posterior.distribution,
        lambda times: posterior.reliability(times, **study.bounds),
        f"{formatting.level(study.confidence)} {'band' if study.sides == 'two' else 'bound'}",
    )
    time = study.get(TIME)
    until = 1.2 * max(study.data.longest_time, time)
    figure = curve_chart(
        "reliability", [curve], study.unit, until=until, observed=observed_curve(study), at=time
    )
    return Chart("bayes.reliability", "Reliability", figure, "The band is equal-tailed at each time.")
