;;; Gives Guile the names that the programs here see in Smidge with no import.
(use-modules (ice-9 format) (ice-9 match) ((rnrs lists) #:select (fold-left)))
