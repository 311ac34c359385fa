"""The command, and the routes that the web server adds to Streamlit."""
