;;; BASIC's built-in functions and constants. Each export is one, unless its name starts with `%`.
;;;
;;; They take and give BASIC's own values: a name that ends in `$` gives a string, one that ends in `?`
;;; a boolean, and one that has no result gives 0. The comment just above a definition is its
;;; documentation for editors, so it is one line that starts with the usage.
(define-library (smidge internal basic-functions)
  (import (smidge internal binary)
          (rename (smidge internal basic) (nearest-integer whole))
          (prefix (only (scheme base) error raise error-object? error-object-message) scheme-)
          (only (smidge internal exceptions) error-object-code)
          (only (smidge internal decimals) %put-decimals)
          (rename (smidge internal elementary) (pi float-pi))
          (only (smidge internal number-printer) number->string)
          (only (scheme time) current-second)
          (only (smidge random) random-real random-seed!)
          (prefix (only (smidge arduino) map-range constrain high-byte low-byte) arduino-)
          (prefix (only (smidge board) sleep-ms attach-int detach-int attach-timer detach-timer)
                  board-)
          (prefix (smidge unattended) board-)
          (prefix (only (smidge internal settings) save-settings! load-settings) board-))
  (export abs sgn int fix c-int c-sng sqr sin cos tan atn asin acos atan2 log exp pi min max
          rnd randomize map map-range constrain high-byte low-byte
          len l-bound u-bound left$ right$ mid$ instr word$ field$ replace$
          u-case$ l-case$ trim$ l-trim$ r-trim$ space$ spc string$ %overwrite %character %code
          is-digit? is-hex-digit? is-alpha? is-alpha-numeric? is-upper? is-lower?
          is-space? is-punct? is-printable?
          chr$ asc str$ val hex$ oct$ bin$ %number-field %text-field %data-text
          high low timer sleep-ms pause inkey$ attach-int detach-int attach-timer detach-timer
          watchdog restart-after-fault wait-for-input? line-within$ count-edges edge-count edge-time
          i2c-speed save-settings load-settings use-more-settings
          error err err-msg$ (rename err mm-err-no) (rename err-msg$ mm-err-msg$))
  (include "basic-functions/numbers.scm" "basic-functions/strings.scm"
           "basic-functions/conversions.scm" "basic-functions/machine.scm"))
