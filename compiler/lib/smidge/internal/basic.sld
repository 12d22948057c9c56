;;; What BASIC's statements and operators need beyond the VM's instructions. Integers wrap at 32 bits
;;; here, as in the program.
;;;
;;; The front end calls many of these wherever a value's type is not plain from the text. Each is a
;;; type test small enough to be inlined and folded, so a program without floats links no float code.
(define-library (smidge internal basic)
  (import (smidge internal binary) (smidge internal bulk)
          (only (scheme base) length list-ref with-exception-handler)
          (only (smidge internal clock) sleep-ms)
          (only (smidge internal console) %console-char)
          (only (smidge internal dynamic) %dynamic-state %set-dynamic-state! %unwind!)
          (only (smidge internal equivalence) %same-text?)
          (only (smidge internal elementary) float-power float-sqrt))
  (export nearest-integer divide power shift-in-zeros
          print print-counting print-tab
          checked-text join order slice copy-text! code-at character-at read-line
          item set-item! size rows filled flat-index read-data restore-data!
          (rename %dynamic-state state) (rename %set-dynamic-state! set-state!)
          arm! resume! clear-error! last-error
          true? same? from-scheme sleep-at-least-1-ms sleep-seconds)
  (include "basic/arithmetic.scm" "basic/print.scm" "basic/strings.scm" "basic/arrays.scm"
           "basic/errors.scm")
  (begin
    (define (number? value) (or (%integer? value) (%float? value)))

    (define (true? value) (if (number? value) (not (= value 0)) #t))

    (define (same? a b)
      (cond ((%string? a) (and (%string? b) (%same-text? a b)))
            ((number? a) (and (number? b) (= a b)))
            (else (eq? a b))))

    (define (from-scheme value)
      (cond ((not value) 0)
            ((eq? value #t) -1)
            ((eq? value (if #f #f)) 0)
            ((%char? value) (%make-string 1 value))
            (else value)))

    (define (sleep-at-least-1-ms milliseconds)
      (sleep-ms (if (< milliseconds 1) 1 milliseconds)))

    ;; The milliseconds of 25 days do not fit in an integer, so this sleeps four hours at a time.
    (define (sleep-seconds seconds)
      (if (> seconds 14400)
          (begin (sleep-ms 14400000) (sleep-seconds (- seconds 14400)))
          (sleep-at-least-1-ms (if (< seconds 0) 0 (nearest-integer (* seconds 1000))))))))
