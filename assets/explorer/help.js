// The Explorer's help.

export const HELP = `
<h2>Help</h2>
<p>If swarms are new to you, take the course <b>Start here</b> first. This help has only the terms
that the Explorer adds to it.</p>
<p>A particle's best spot so far is its <b>pbest</b>. The best of all is <b>gbest</b> (◇), and the
leader's is <b>sbest</b> (★). A particle's <b>exemplar</b> (□) is its own best spot, with some
coordinates borrowed from other particles' best spots. Its <b>inertia</b> is the part of its speed
that it keeps. A group's <b>diversity</b> is its members' mean distance to its own centre.</p>
<p>Click any <b>dotted number</b> to see the numbers that made it. Click a <b>curve</b> to go to that
iteration, and to hear what happened there.</p>
<p>A run ends in one of three ways. <b>Found</b> means that it reached the lowest point.
<b>Trapped</b> means that it stopped improving somewhere else, so try another seed or more particles.
<b>Out of budget</b> means that it had not finished, so give it more evaluations.</p>
<p>The whole vote table has the paper's symbols. A particle's share of the votes is <b>at</b>, the
share of the swarm that sees it is <b>kp</b>, and its expected share of the votes is <b>et</b>. Its
surprise is <b>θ = at / et</b>.</p>
<p><b>Keys.</b> Space plays. ← and → step by one iteration, or with Shift by one phase. Home and End
go to the ends. Esc closes what is open, or deselects a particle. Scroll or pinch on the picture to
zoom, and drag to move it.</p>`;
