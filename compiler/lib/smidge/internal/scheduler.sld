;;; Which thread runs. Everything here but `%start!` and `%transact` needs events masked.
;;;
;;; A thread that is not running is a copy of its stack, or its thunk if it has not begun. It stands
;;; either in the queue, which is ordered by when each may run, or in one gate. A gate is a pair
;;; whose car lists the threads that wait for a mutex, a channel or a thread's end, newest first.
(define-library (smidge internal scheduler)
  (import (smidge internal binary) (smidge internal clock) (smidge internal events)
          (only (smidge internal dynamic) %dynamic-state %set-dynamic-state!))
  (export %start! %make-gate %transact)
  (begin
    ;; How many milliseconds a thread may run while another is ready.
    (define quantum 10)

    ;; Pairs of a flipped deadline and a thread.
    (define queue '())

    ;; The stack from before the program began, so that a thread does not inherit its parent's.
    (define empty-stack
      (let ((thread (%capture)))
        (if (%stack? thread)
            thread
            (begin (%mask #f) (thread) (%mask #t) (run-next)))))

    (define (now) (%flip $tick))

    (define (reached? deadline now) (< (ticks-between deadline now) #x40000000))
    (define (ready?) (and (pair? queue) (reached? (car (car queue)) $tick)))

    (define (set-alarm!)
      (%alarm (if (ready?) (%deadline quantum) (and (pair? queue) (%flip (car (car queue)))))))

    (define (enqueue! deadline thread)
      (let ((head (cons #f queue)))
        (let search ((before head))
          (let ((rest (cdr before)))
            (if (and (pair? rest) (reached? (car (car rest)) deadline))
                (search rest)
                (%set-cdr! before (cons (cons deadline thread) rest)))))
        (set! queue (cdr head))
        (set-alarm!)))

    ;; Never returns. Threads that wait for what can no longer happen end with the main program.
    (define (run-next)
      (%set-dynamic-state! '())
      (cond ((ready?)
             (let ((thread (cdr (car queue))))
               (set! queue (cdr queue))
               (set-alarm!)
               (if (%stack? thread) (%restore thread #f) (%restore empty-stack thread))))
            (else
             (set-alarm!)
             (cond ((or (pair? queue) (%listening?)) (%await-event) (run-next))
                   (%ended? (%exit 0))
                   (else (%fail 8 '("deadlock")))))))

    ;; Returns once the gate has opened or the deadline has come, and it is this thread's turn.
    (define (suspend! until)
      (let* ((state (%dynamic-state)) (thread (%capture)))
        (when thread
          (if (pair? until) (%set-car! until (cons thread (car until))) (enqueue! until thread))
          (run-next))
        (%set-dynamic-state! state)))

    (define (take-turns) (suspend! (now)))

    ;; A handler keeps the processor while it sleeps.
    (define (sleep deadline)
      (if (%mask #t)
          (%sleep-until (%flip deadline))
          (begin (suspend! deadline) (%mask #f) (if #f #f))))

    (define (%start! thunk)
      (let ((masked? (%mask #t)))
        (set! %sleeper sleep)
        (set! %preempt take-turns)
        (set! %run-threads run-next)
        (%listen!)
        (enqueue! (now) thunk)
        (%mask masked?)))

    (define (%make-gate) (cons '() #f))

    (define (wake! threads)
      (when (pair? threads)
        (wake! (cdr threads))
        (enqueue! (now) (car threads))))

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
                   (when (and (pair? waiting) (not masked?)) (take-turns))
                   (%mask masked?)
                   result)
                  (masked? (%fail 8 '("a handler cannot wait")))
                  (else (suspend! gate) (retry)))))))))
