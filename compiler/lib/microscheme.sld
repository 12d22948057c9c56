;;; Everything that a `.ms` file sees.
;;;
;;; The board's own registers and SVCs come with the primitives, and stand in for `call-c-func`.
(define-library (microscheme)
  (re-export (microscheme syntax) (microscheme numbers) (microscheme data) (microscheme avr)
             (except (smidge primitives) analog-read analog-write serial-read serial-write)))
