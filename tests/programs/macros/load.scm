; A loaded file replaces built-in names and defines macros, on a device too.
(load "loaded.scm")
(twice (display (last '(1 2)))) ; expect: 77
