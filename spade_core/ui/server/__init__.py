"""The server behind `spadepso app` and `spadepso serve`."""
