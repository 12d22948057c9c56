;;; No update is lost under a mutex, and a thread that comes straight back starves no other.
; boards: desktop uno
(define mutex (make-mutex))
(define total 0)

(define (worker name)
  (spawn (lambda ()
           (do ((i 0 (+ i 1))) ((= i 3))
             (mutex-lock! mutex)
             (let ((seen total))
               (sleep-ms 50)
               (display name)
               (set! total (+ seen 1)))
             (mutex-unlock! mutex)))))

(let* ((a (worker #\a)) (b (worker #\b)))
  (thread-join! a)
  (thread-join! b))
(display total) ; expect: ababab6
