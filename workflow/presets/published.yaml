# Our run of `public`, whose measures are in the repository. It redraws figures and tables, offline.
preset: published
redraw: public
