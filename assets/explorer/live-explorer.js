// The Explorer as a Streamlit component, with what only a server can do.

import { openPage } from "../common/address.js";
import { component } from "../streamlit/component.js";
import { button } from "../common/dom.js";
import { ballotText } from "../common/format.js";
import { Dig } from "../digging/dig.js";
import { Rail } from "../settings/rail.js";
import { offerLink, viewQuery } from "../player/address-bar.js";
import { offerTalk } from "../talk/collecting.js";
import { Explorer } from "./explorer.js";
import { presentable } from "../presenting/presentable.js";
import { offerRunDownloads } from "../share/server-downloads.js";
import { offerActions } from "../share/share.js";

function branch({ run, state }) {
  openPage("side_by_side", { ...run.link, ...viewQuery(state), phase: null, branch: state.t });
}

function openVote(player) {
  const { run, frame } = player.moment;
  const { largestBallot } = player.form;
  if (run.n > largestBallot) {
    return player.announce([
      `The vote's worksheet takes up to ${largestBallot} particles, and this swarm has ${run.n}. Try the preset with ten.`,
    ]);
  }
  const sees = run.particles.map((i) => run.particles.filter((j) => run.sees(frame, i, j)));
  const ballot = ballotText({ sees, order: frame.order });
  openPage("vote", { v: run.link.v, ballot, scroll: "worksheet" });
}

export default component(() => {
  const player = new Explorer();
  player.controls.push(new Rail(player), new Dig(player));
  offerLink(player);
  offerActions(
    player,
    button("Branch here", () => branch(player), {
      title: "Change a setting or the winner at this iteration, and watch both futures",
    }),
    button("Open in The vote", () => openVote(player), {
      title: "Edit this iteration's vote in a worksheet",
    }),
  );
  offerTalk(player, "explorer");
  presentable(player);
  offerRunDownloads(player, ["Python lines", "python"]);
  return player;
});
