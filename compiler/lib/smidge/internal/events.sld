;;; Handlers for pin interrupts and timers.
;;;
;;; A handler runs with events masked, so nothing interrupts it, and in an empty dynamic
;;; environment, so the code that it interrupted cannot catch its errors.
(define-library (smidge internal events)
  (import (smidge internal binary) (smidge internal finish)
          (only (smidge internal dynamic) %dynamic-state %set-dynamic-state!)
          (only (scheme base) dynamic-wind))
  (export attach-int detach-int attach-timer detach-timer without-interrupts
          %listen! %listening? %handle %ended? %preempt %run-threads
          (rename install! %install!) (rename checked %checked))
  (begin
    ;; The VM's numbers for its event handler and for events.
    (define event-handler 2)
    (define first-timer 8)
    (define alarm 255)

    ;; Pairs of an event and its thunk.
    (define handlers '())

    ;; Whether the main program has run its last form.
    (define %ended? #f)

    ;; Set with the first handler and with the first thread, so that a program with only one of the
    ;; two does not carry the other.
    (define dispatcher #f)
    (define %preempt #f)
    (define %run-threads #f)

    (define (%listen!)
      (%set-handler! event-handler interrupt)
      (set! %after-program serve))

    (define (%listening?) (and dispatcher (pair? handlers)))

    (define (interrupt event unused-1 unused-2) (%handle event %preempt))

    ;; Events must be masked. Only threads set the alarm.
    (define (%handle event on-alarm)
      (cond ((and on-alarm (eq? event alarm)) (on-alarm))
            (dispatcher (dispatcher event))))

    (define (dispatch event)
      (let search ((rest handlers))
        (when (pair? rest)
          (if (eq? (car (car rest)) event)
              (let ((state (%dynamic-state)))
                (%set-dynamic-state! '())
                ((cdr (car rest)))
                (%set-dynamic-state! state))
              (search (cdr rest))))))

    ;; The program lives on while a handler is attached or a thread can run.
    (define (serve)
      (%mask #t)
      (set! %ended? #t)
      (cond (%run-threads (%run-threads))
            ((%listening?) (%handle (%wait) #f) (serve))))

    (define (without event entries)
      (cond ((not (pair? entries)) entries)
            ((eq? (car (car entries)) event) (cdr entries))
            (else (cons (car entries) (without event (cdr entries))))))

    ;; Replaces the event's handler, or removes it if `thunk` is #f.
    (define (install! event thunk)
      (let* ((masked? (%mask #t)) (others (without event handlers)))
        (set! handlers (if thunk (cons (cons event thunk) others) others))
        (set! dispatcher dispatch)
        (%listen!)
        (%mask masked?)
        (if #f #f)))

    (define (checked thunk) (if (%procedure? thunk) thunk (%fail 'not-a-procedure thunk)))

    ;; The SVC goes first, so that a wrong number leaves the handlers as they were.
    (define (attach-int number thunk mode)
      (%watch-interrupt number mode)
      (install! number (checked thunk)))

    (define (attach-timer timer thunk period)
      (%start-timer timer period)
      (install! (+ first-timer timer) (checked thunk)))

    (define (detach-int number)
      (%watch-interrupt number 0)
      (install! number #f))

    (define (detach-timer timer)
      (%start-timer timer 0)
      (install! (+ first-timer timer) #f))

    (define (without-interrupts thunk)
      (let ((masked? #f))
        (dynamic-wind (lambda () (set! masked? (%mask #t))) thunk (lambda () (%mask masked?)))))))
