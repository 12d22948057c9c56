;;; SRFI 27, sources of random bits. The default source is the one that `random` draws on.
(define-library (srfi 27)
  (import (scheme base) (scheme time) (smidge internal generator) (smidge internal random)
          (only (smidge internal binary) out-of-range) (only (smidge internal bitwise) bitwise-xor))
  (export (rename %random-integer random-integer) random-real default-random-source
          make-random-source random-source? random-source-state-ref random-source-state-set!
          random-source-randomize! random-source-pseudo-randomize!
          random-source-make-integers random-source-make-reals)
  (begin
    (define-record-type random-source
      (new-source getter setter)
      random-source?
      (getter source-getter)
      (setter source-setter))

    (define default-random-source (new-source %random-state %set-random-state!))

    (define (make-random-source)
      (let ((state %first-state))
        (new-source (lambda () state) (lambda (new) (set! state new)))))

    (define (random-source-state-ref source) ((source-getter source)))

    (define (random-source-state-set! source state)
      (if (and (exact-integer? state) (<= 1 state %last-state))
          ((source-setter source) state)
          (out-of-range state)))

    (define (draw source)
      (let ((state (%next-state (random-source-state-ref source))))
        ((source-setter source) state)
        state))

    (define (random-source-pseudo-randomize! source i j)
      (random-source-state-set! source (%seed->state (bitwise-xor (%seed->state i) j))))

    (define (random-source-randomize! source)
      (random-source-pseudo-randomize!
       source
       (bitwise-xor (draw source) (current-jiffy))
       (cond-expand (wide (exact (floor (* (current-second) 1e6)))) (else 0))))

    (define (random-source-make-integers source)
      (lambda (limit) (%integer-below limit (lambda () (draw source)))))

    ;; An exact unit gives its exact multiples. One finer than a draw takes a second draw.
    (define (random-source-make-reals source . unit)
      (let ((below (random-source-make-integers source)) (unit (and (pair? unit) (car unit))))
        (cond ((and unit (not (< 0 unit 1))) (out-of-range unit))
              ((and unit (exact? unit))
               (lambda () (* unit (+ 1 (below (- (ceiling (/ unit)) 1))))))
              ((cond-expand (wide (and unit (< unit 1e-9))) (else #f))
               (lambda () (/ (+ (below (expt 2 52)) 0.5) (expt 2 52))))
              (else (lambda () (%fraction (draw source)))))))))
