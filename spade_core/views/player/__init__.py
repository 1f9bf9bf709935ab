"""What is sent to the browser's player, and its exports. Nothing here needs Streamlit."""
