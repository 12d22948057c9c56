;;; What `Try` and `On Error` need. The front end's trap.rs says how they use it.

;; What was raised, until it is cleared.
(define caught #f)

(define (last-error) caught)
(define (clear-error!) (set! caught #f))

;; From here on, an error goes back to `frame` with the dynamic state `outer`.
(define (arm! frame outer)
  (%set-dynamic-state! outer)
  (%set-dynamic-state!
   (with-exception-handler (lambda (condition)
                             (%unwind! outer)
                             (%set-dynamic-state! outer)
                             (set! caught condition)
                             (%restore frame #f))
                           %dynamic-state)))

(define (resume! armed)
  (unless caught (%fail 'error '("Resume without an error")))
  (clear-error!)
  (%set-dynamic-state! armed))
