"""The app: `shared`, then a folder for each page. Only this package draws with Streamlit."""
