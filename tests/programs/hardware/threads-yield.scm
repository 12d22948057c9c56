;;; Threads that only yield do not starve a sleeper.
; boards: desktop uno
(define awake? #f)
(define (idle) (do () (awake?) (thread-yield!)))

(thread-yield!)
(spawn idle)
(spawn idle)
(sleep-ms 100)
(set! awake? #t)
(display "woke") ; expect: woke
