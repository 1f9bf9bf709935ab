"""What the lessons show, computed by the engine's own functions. Nothing here needs Streamlit."""
