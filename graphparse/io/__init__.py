"""From paths and streams to graphs and back: folders, the table of formats, and the guard on outputs."""
