// Adds the views' style sheet to the page. A module runs once, however many views import it.

/* global STYLES */

document.body.append(Object.assign(document.createElement("style"), { textContent: STYLES }));
