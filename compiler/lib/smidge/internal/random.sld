;;; The one sequence that `random` and the default source of SRFI 27 share.
(define-library (smidge internal random)
  (import (smidge internal binary) (smidge internal generator))
  (export random random-real random-seed!
          (rename below %random-integer) (rename current-state %random-state)
          (rename set-state! %set-random-state!))
  (begin
    (define state %first-state)
    (define (current-state) state)
    (define (set-state! new) (set! state new))

    (define (draw)
      (set! state (%next-state state))
      state)

    (define (below limit) (%integer-below limit draw))
    (define (random-real) (%fraction (draw)))

    (define random
      (case-lambda
        ((limit) (if (%float? limit) (* limit (random-real)) (below limit)))
        ((low high) (+ low (random (- high low))))))

    (define (random-seed! seed) (set! state (%seed->state seed)))))
