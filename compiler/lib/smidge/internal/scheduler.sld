;;; Which thread runs. Everything here but the exports needs events masked.
;;;
;;; A thread that is not running is a copy of its stack, or its thunk if it has not begun. It is
;;; ready, or asleep, or in one gate. A gate is a pair whose car lists the threads that wait for a
;;; mutex, a channel or a thread's end, newest first.
;;;
;;; Readings of the clock are boxed on a 16-bit word, and slow, so a plain switch uses none.
(define-library (smidge internal scheduler)
  (import (smidge internal binary) (smidge internal clock) (smidge internal events)
          (only (smidge internal dynamic) %dynamic-state %set-dynamic-state!))
  (export %start! %yield! %make-gate %transact)
  (begin
    ;; How many milliseconds a thread may run while another is ready.
    (define quantum 10)

    ;; The threads that can run, in turn, and that list's last pair.
    (define ready '())
    (define last-ready #f)

    ;; Pairs of a flipped deadline and a thread, earliest first. The alarm is set for the first.
    ;; While `timing?`, one has #f for its thread: the end of the quantum.
    (define sleepers '())
    (define timing? #f)

    ;; The stack from before the program began, so that a thread does not inherit its parent's.
    (define empty-stack
      (let ((thread (%capture)))
        (if (%stack? thread)
            thread
            (begin (%mask #f) (thread) (%mask #t) (run-next)))))

    (define (make-ready! thread)
      (let ((last (cons thread '())))
        (if (pair? ready) (%set-cdr! last-ready last) (set! ready last))
        (set! last-ready last)))

    (define (reached? deadline now) (< (ticks-between deadline now) #x40000000))

    (define (set-sleepers! entries)
      (%alarm (and (pair? entries) (%flip (car (car entries)))))
      (set! sleepers entries))

    (define (add-sleeper! deadline thread)
      (let ((head (cons #f sleepers)))
        (let search ((before head))
          (let ((rest (cdr before)))
            (if (and (pair? rest) (reached? (car (car rest)) deadline))
                (search rest)
                (%set-cdr! before (cons (cons deadline thread) rest)))))
        (set-sleepers! (cdr head))))

    ;; The alarm has rung, so the first is due.
    (define (wake-sleepers!)
      (let next ((entries sleepers))
        (let ((thread (cdr (car entries))) (rest (cdr entries)))
          (if thread (make-ready! thread) (set! timing? #f))
          (if (and (pair? rest) (reached? (car (car rest)) $tick))
              (next rest)
              (set-sleepers! rest)))))

    (define (time-quantum!)
      (when (and (pair? ready) (not timing?))
        (set! timing? #t)
        (add-sleeper! (%flip (%deadline quantum)) #f)))

    ;; Never returns. Threads that wait for what can no longer happen end with the main program.
    (define (run-next)
      (%set-dynamic-state! '())
      (cond ((pair? ready)
             (let ((thread (car ready)))
               (%set-car! ready #f)
               (set! ready (cdr ready))
               (time-quantum!)
               (if (%stack? thread) (%restore thread #f) (%restore empty-stack thread))))
            ((or (pair? sleepers) (%listening?))
             (%handle (%wait) wake-sleepers!)
             (run-next))
            (%ended? (%exit 0))
            (else (%fail 'error '("deadlock")))))

    ;; `until` is a gate, a flipped deadline, or #f to stay ready. Returns on this thread's next turn.
    (define (suspend! until)
      (let* ((state (%dynamic-state)) (thread (%capture)))
        (when thread
          (cond ((pair? until) (%set-car! until (cons thread (car until))))
                (until (add-sleeper! until thread))
                (else (make-ready! thread)))
          (run-next))
        (%set-dynamic-state! state)))

    ;; Restoring a deep stack may outlast the quantum or another thread's sleep, and the thread would
    ;; lose every turn before it began. So an alarm that is due, or all but, is put off by as long
    ;; again as it is overdue, and by a whole millisecond at least.
    (define (secure-turn!)
      (when (pair? sleepers)
        (let ((overdue (ticks-between (car (car sleepers)) (%deadline 1))))
          (when (< overdue #x40000000) (%alarm (%deadline (+ overdue 2)))))))

    (define (preempt)
      (wake-sleepers!)
      (when (pair? ready) (suspend! #f) (secure-turn!)))

    ;; A handler keeps the processor, even while it sleeps.
    (define (pause until)
      (cond ((not (%mask #t)) (suspend! until) (%mask #f) (if #f #f))
            (until (%sleep-until (%flip until)))))

    (define (%yield!) (pause #f))

    (define (%start! thunk)
      (let ((masked? (%mask #t)))
        (set! %sleeper pause)
        (set! %preempt preempt)
        (set! %run-threads run-next)
        (%listen!)
        (make-ready! thunk)
        (time-quantum!)
        (%mask masked?)))

    (define (%make-gate) (cons '() #f))

    (define (wake! threads)
      (when (pair? threads)
        (wake! (cdr threads))
        (make-ready! (car threads))))

    ;; Waits at the gate until (attempt) is true, and gives that value. No other thread or handler
    ;; runs during an attempt, which must not fail. Those that were waiting get the next turn, so a
    ;; thread cannot starve them by coming straight back.
    (define (%transact gate attempt)
      (let ((masked? (%mask #t)))
        (let retry ()
          (let ((result (attempt)) (waiting (car gate)))
            (cond (result
                   (%set-car! gate '())
                   (wake! waiting)
                   (when (pair? waiting) (if masked? (time-quantum!) (suspend! #f)))
                   (%mask masked?)
                   result)
                  (masked? (%fail 'error '("a handler cannot wait")))
                  (else (suspend! gate) (retry)))))))))
