;;; A look at memory and time. Sizes are in bytes.
(define-library (smidge extras)
  (import (scheme base) (scheme time) (scheme write) (smidge primitives)
          (smidge internal exceptions) (only (smidge internal clock) ticks-between))
  (export gc room stacksize heapsize time error-object-code)
  (begin
    (define (stacksize) (%measure 0))
    (define (heapsize) (%measure 1))

    ;; Collects, and gives the free space.
    (define (gc) (%measure 3))

    (define (room)
      (let* ((free (gc)) (heap (heapsize)) (stack (stacksize)))
        (display "heap ") (display heap)
        (display ", stack ") (display stack)
        (display ", free ") (display free)
        (display " bytes\n")))

    (define-syntax time
      (syntax-rules ()
        ((_ expression)
         (let* ((start (now)) (result expression))
           (report-time start)
           result))))

    (define (now) (cond-expand (wide (current-jiffy)) (else $tick)))

    (define (report-time start)
      (cond-expand
        (wide (display (/ (- (now) start) 1000.0) (current-error-port))
              (display " ms\n" (current-error-port)))
        (else (display (ticks-between start (now)))
              (display " ms\n"))))))
