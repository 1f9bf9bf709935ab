"""The course, the lessons, the applications and the test of the paper. None needs Streamlit."""
