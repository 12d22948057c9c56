;;; What BASIC needs beyond the VM's instructions. Integers wrap at 32 bits here, as in the program.
;;;
;;; The front end calls these wherever a value's type is not plain from the text. Each is a type
;;; test small enough to be inlined and folded, so a program without floats links no float code.
(define-library (smidge internal basic)
  (import (smidge internal binary)
          (only (scheme base) string=?)
          (only (smidge internal elementary) float-power float-sqrt)
          (only (smidge board) sleep-ms attach-int detach-int attach-timer detach-timer
                input output input-pullup change falling rising led-builtin))
  (export nearest-integer true? same? divide power print sleep-at-least-1-ms
          sleep-ms attach-int detach-int attach-timer detach-timer
          input output input-pullup change falling rising led-builtin)
  (include "basic-arithmetic.scm" "basic-print.scm")
  (begin
    (define (true? value)
      (if (%string? value) #t (not (= value 0))))

    (define (same? a b)
      (cond ((%string? a) (and (%string? b) (string=? a b)))
            ((%string? b) #f)
            (else (= a b))))

    (define (sleep-at-least-1-ms milliseconds)
      (sleep-ms (if (< milliseconds 1) 1 milliseconds)))))
