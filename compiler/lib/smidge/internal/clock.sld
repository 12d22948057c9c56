;;; Waiting, and arithmetic on clocks that wrap at 32 bits.
(define-library (smidge internal clock)
  (import (smidge internal binary))
  (export sleep-ms sleep-until sleep-us (rename %deadline ticks-after) ticks-between %sleeper)
  (begin
    ;; Set with the first thread, so that other programs do not carry the scheduler.
    (define %sleeper #f)

    (define (sleep-until deadline)
      (if %sleeper (%sleeper deadline) (%sleep-until deadline)))

    (define (sleep-ms milliseconds)
      (if %sleeper (%sleeper (%deadline milliseconds)) (%sleep-until (%deadline milliseconds))))

    (define (sleep-us microseconds)
      (let ((start $micros))
        (do () ((> (ticks-between start $micros) microseconds)))))

    ;; Only the low 31 bits take part, so the subtraction cannot overflow.
    (define (ticks-between earlier later)
      (%and (- (%and later #x7fffffff) (%and earlier #x7fffffff)) #x7fffffff))))
