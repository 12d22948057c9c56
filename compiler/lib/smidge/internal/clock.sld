;;; Waiting, and arithmetic on clocks that wrap at 32 bits.
(define-library (smidge internal clock)
  (import (smidge internal binary))
  (export sleep-ms sleep-until sleep-us (rename %deadline ticks-after) ticks-between
          %sleeper %flip)
  (begin
    ;; Set with the first thread, so that other programs do not carry the scheduler.
    (define %sleeper #f)

    ;; The scheduler holds deadlines with the top bit flipped, which `ticks-between` ignores. They
    ;; then take as much heap just after a reset as they do once the clock has outgrown one word.
    (define (%flip tick) (%xor tick #x-80000000))

    (define (sleep-until deadline)
      (if %sleeper (%sleeper (%flip deadline)) (%sleep-until deadline)))

    (define (sleep-ms milliseconds)
      (if %sleeper
          (%sleeper (%flip (%deadline milliseconds)))
          (%sleep-until (%deadline milliseconds))))

    (define (sleep-us microseconds)
      (let ((start $micros))
        (do () ((> (ticks-between start $micros) microseconds)))))

    ;; Only the low 31 bits take part, so the subtraction cannot overflow.
    (define (ticks-between earlier later)
      (%and (- (%and later #x7fffffff) (%and earlier #x7fffffff)) #x7fffffff))))
