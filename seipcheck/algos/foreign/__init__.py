"""Other people's algorithms. They run in another process, so nothing they do can stop an audit."""
