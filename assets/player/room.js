// Streamlit folds its sidebar away on a phone. On a tablet the picture needs that room too.

const NARROWEST_WITH_SIDEBAR = 900;

/** Fold it, once for each tab, so that whoever opens it again keeps it open. */
export function makeRoom() {
  if (innerWidth >= NARROWEST_WITH_SIDEBAR || window.spadepsoMadeRoom) return;
  window.spadepsoMadeRoom = true;
  const open = "[data-testid=stSidebar][data-collapsed=false]";
  document.querySelector(`${open} [data-testid=stSidebarCollapseButton] button`)?.click();
}
