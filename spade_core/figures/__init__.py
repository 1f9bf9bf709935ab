"""What there is to draw of a run, as plain data. Nothing here needs Streamlit."""
