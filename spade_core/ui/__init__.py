"""What the pages share. Only this package draws with Streamlit."""
