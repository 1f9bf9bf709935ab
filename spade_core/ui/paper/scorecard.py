"""The paper's claims at a glance: each with a verdict, a picture and a link to its evidence."""

import html
from collections import Counter
from typing import NamedTuple
from urllib.parse import urlencode

import streamlit as st

from spade_core.base.locations import ASSETS
from spade_core.base.sharing.cache import shared
from spade_core.teaching.paper import STUDIES, claims, plots, scores, verdicts
from spade_core.teaching.paper.claims import Claim, JudgedClaim
from spade_core.teaching.paper.plots import Plot
from spade_core.ui.shared import components
from spade_core.ui.shared.lessons import prose
from spade_core.ui.shared.query import VERSION

HEIGHT = 180
# With the shapes that the plots draw them in.
MARKS = {
    verdicts.CONFIRMED: "●",
    claims.PARTLY_CONFIRMED: "◐",
    verdicts.NOT_CONFIRMED: "■",
    claims.PARTLY_CONTRADICTED: "◇",
    verdicts.CONTRADICTED: "◆",
    verdicts.NOT_TESTABLE: "○",
}


class ClaimCard(NamedTuple):
    words: str
    chart: bytes
    bars: str


class Scorecard(NamedTuple):
    summary: str
    claims: list[ClaimCard]
    questions: list[ClaimCard]


def show() -> None:
    st.html(ASSETS / "paper" / "scorecard.css")
    scorecard = _made()
    st.html(scorecard.summary)
    with st.expander("What the verdicts mean"):
        st.markdown(claims.RULE)
    _cards("claim", scorecard.claims)
    st.caption("These results are precomputed. The evidence for each names its command.")
    st.subheader("What the paper does not test", anchor="questions")
    _cards("question", scorecard.questions)


def _cards(kind: str, cards: list[ClaimCard]) -> None:
    explained = set[str]()
    for number, card in enumerate(cards, 1):
        with st.container(key=f"card_{kind}_{number}"):
            words, picture = st.columns([2, 3], gap="medium")
            words.html(card.words)
            with picture:
                components.mount("charts/chart", f"{kind}-{number}", card.chart)
                if card.bars not in explained:
                    st.caption(card.bars)
                    explained.add(card.bars)


@shared()
def _made() -> Scorecard:
    stored = scores.stored()
    judged = list(zip(claims.CLAIMS, stored.judged, strict=True))
    counts = Counter(found.verdict for _, found in judged)
    badges = " ".join(_badge(verdict, counts[verdict]) for verdict in MARKS if counts[verdict])
    agreeing, compared = stored.reproduced_means
    summary = (
        '<div class="sp-summary"><p><b>SpadePSO does beat several rivals, but we find no gain '
        "from the parts that the paper adds.</b> Our SpadePSO behaves like the paper's: "
        f"{agreeing} of {compared} printed mean errors agree with ours "
        f"({_link('Table 14', table='table14')}).</p><p>Of {len(judged)} claims: {badges}</p>"
        "<p>In the pictures, × is the printed result, and the mark with a bar is ours. It is a "
        "grey triangle where the paper claims nothing.</p></div>"
    )
    return Scorecard(
        summary,
        [_claim_card(*each) for each in judged],
        [
            _card("", q.question, q.answer, q.plot, _evidence(q.study, q.part))
            for q in stored.answered
        ],
    )


def _claim_card(claim: Claim, found: JudgedClaim) -> ClaimCard:
    links = _evidence(claim.study, found.part)
    if claim.see_also:
        links += " · " + _link(STUDIES[claim.see_also].label, table=claim.see_also)
    text = f"{found.reasons} {claim.note}"
    return _card(_badge(found.verdict), claim.text, text, found.plot, links)


def _card(badge: str, heading: str, text: str, plot: Plot, links: str) -> ClaimCard:
    words = (
        f'<div class="sp-claim">{badge}<h4>{prose.glossed(html.escape(heading, False))}</h4>'
        f"<p>{html.escape(text)}</p><p>{links}</p></div>"
    )
    figure = plots.chart(plot, height=HEIGHT, showlegend=False)
    return ClaimCard(words, components.encoded({"name": "scorecard", "figure": figure}), plot.bars)


def _badge(verdict: str, count: int | None = None) -> str:
    words = verdict.capitalize() if count is None else f"{count} {verdict}"
    mark = f'<span aria-hidden="true">{MARKS[verdict]}</span>'
    return f'<span class="sp-verdict" data-verdict="{verdict}">{mark} {words}</span>'


def _evidence(study: str, part: str) -> str:
    return _link(f"See the evidence ({STUDIES[study].label})", table=study, part=part)


def _link(words: str, **query: str) -> str:
    """A plain link, so that the evidence opens at its top and Back returns to the scorecard."""
    return f'<a href="?{html.escape(urlencode({"v": VERSION} | query))}">{html.escape(words)}</a>'
