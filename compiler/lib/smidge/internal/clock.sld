;;; Waiting, and arithmetic on clocks that wrap at 32 bits.
(define-library (smidge internal clock)
  (import (smidge internal binary))
  (export sleep-ms sleep-until sleep-us ticks-after ticks-between
          %sleeper %flip %whole %wait-after)
  (begin
    ;; Set with the first thread, so that other programs do not carry the scheduler.
    (define %sleeper #f)

    ;; The scheduler holds deadlines with the top bit flipped, which `ticks-between` ignores. They
    ;; then take as much heap just after a reset as they do once the clock has outgrown one word.
    (define (%flip tick) (%xor tick #x-80000000))

    (define (sleep-until deadline)
      (if %sleeper (%sleeper (%flip deadline)) (%sleep-until deadline)))

    ;; The clock can tell a deadline from the past for 24 days, and the scheduler for 12. Where no
    ;; integer is too large for the clock, only a program with threads has to sleep in pieces.
    (define (sleep-ms milliseconds)
      (if (cond-expand ((or wide full-numbers int64) (or %sleeper (> milliseconds week))) (else %sleeper))
          (sleep-in-pieces milliseconds)
          (%sleep-until (%deadline milliseconds))))

    (define week 604800000)

    (define (sleep-in-pieces milliseconds)
      (let ((is-long (> milliseconds week)))
        (sleep-until (%deadline (if is-long week milliseconds)))
        (when is-long (sleep-in-pieces (- milliseconds week)))))

    ;; Numbers of opposite signs cannot overflow, and flipping the top bit gives them such signs.
    (define ticks-after
      (case-lambda
        ((milliseconds) (%deadline milliseconds))
        ((tick time)
         (if (eq? (< tick 0) (< time 0)) (%flip (+ (%flip tick) time)) (+ tick time)))))

    ;; The nearest integer to a number that is not negative.
    (define (%whole number)
      (cond-expand (floats (if (%integer? number) number (%truncate (+ number 0.5))))
                   (else number)))

    ;; On an AVR the SVC itself takes 45 µs, and a round of this loop takes 4.
    (define (pause-briefly time)
      (cond-expand ((or atmega328p atmega2560)
                    (if (< time 45) (do ((left time (- left 4))) ((< left 8))) (%pause time)))
                   (else (when (> time 0) (%pause time)))))

    (define (moment-after moment time) (%and (- (- moment 1) (- 16383 time)) 16383))

    ;; A moment is the low 14 bits of `$micros`. It takes no memory, so no collection comes between
    ;; a call of `sleep-us` and its reading of the clock. The SVC waits for at most 6 ms.
    (cond-expand
      (pause
       (define (sleep-us microseconds)
         (if (< microseconds 150)
             (pause-briefly (%whole microseconds))
             (let* ((start (%moment 0)) (time (%whole microseconds)))
               (when (> time 5000) (%sleep-until (%deadline (- (quotient time 1000) 2))))
               (%pause-until (moment-after start (%and time 16383)))))))
      (else
       (define (sleep-us microseconds)
         (let ((start $micros))
           (do () ((> (ticks-between start $micros) microseconds)))))))

    ;; Waits until up to 16,000 µs after a moment, and gives the moment that it then is.
    (define (%wait-after moment time)
      (let* ((part (if (> time 5000) 4000 time)) (end (moment-after moment part)))
        (%pause-until end)
        (if (eq? part time) end (%wait-after end (- time part)))))

    ;; Only the low 31 bits take part, so the subtraction cannot overflow.
    (define (ticks-between earlier later)
      (%and (- (%and later #x7fffffff) (%and earlier #x7fffffff)) #x7fffffff))))
