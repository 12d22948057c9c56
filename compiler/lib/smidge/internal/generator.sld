;;; The generator behind `random` and SRFI 27: Park and Miller's, with the multiplier 48271. Its
;;; state is an integer from 1 to 2^31 - 2, and no step overflows 32 bits, so every board gives the
;;; same sequence.
(define-library (smidge internal generator)
  (import (smidge internal binary))
  (export %first-state %last-state %next-state %seed->state %integer-below %fraction)
  (begin
    (define modulus 2147483647)
    (define %last-state 2147483646)
    (define %first-state 123456789)

    ;; The product is taken in two parts (Schrage's method), since modulus = 48271 * 44488 + 3399.
    (define (%next-state state)
      (modulo (- (* 48271 (remainder state 44488)) (* 3399 (quotient state 44488))) modulus))

    ;; Steps alone would keep the states of the seeds 1, 2 and 3 in proportion for ever.
    (define (%seed->state seed)
      (do ((count 3 (- count 1))
           (state seed (%next-state (+ (modulo (%xor state (%shift state -15)) %last-state) 1))))
          ((eq? count 0) state)))

    ;; `(next)` gives the next state. A draw from the last, incomplete run of `limit` states is
    ;; thrown away, so that no result is likelier than another.
    (define-syntax %integer-below
      (syntax-rules ()
        ((_ limit next)
         (let below ((count limit))
           (cond ((<= count 0) (out-of-range count))
                 ((> count %last-state)
                  (cond-expand
                    ((or int64 full-numbers)
                     (let* ((top (- count 1))
                            (n (+ (%shift (below (+ (%shift top -30) 1)) 30) (below #x40000000))))
                       (if (<= n top) n (below count))))
                    ;; Only 2^31 - 1 comes here, and gets every result but 0.
                    (else (next))))
                 (else
                  (let* ((drawn (- (next) 1)) (n (remainder drawn count)))
                    (if (<= (- drawn n) (- %last-state count)) n (below count)))))))))

    ;; A float above 0 and below 1, from as many of the state's top bits as a float holds.
    (define (%fraction state)
      (cond-expand
        (wide (/ state 2147483647.0))
        (else (/ (%or (%shift state -7) 1) 16777216.0))))))
