// The menu would offer renderers that the site does not carry.
MathJax.Hub.Config({showMathMenu: false, messageStyle: "none", SVG: {blacker: 0}});
