;;; Threads that preempt each other, with mutexes and channels.
(define-library (smidge threads)
  (import (smidge internal binary) (smidge internal scheduler) (only (scheme base) dynamic-wind))
  (export spawn thread? thread-done? thread-join! (rename %yield! thread-yield!)
          make-mutex mutex? mutex-lock! mutex-unlock! with-mutex
          make-channel channel? channel-send! channel-try-send! channel-receive! channel-ready?)
  (begin
    ;; The outcome is #f, and then a pair of the thunk's value.
    (define-record-type (thread 16)
      (new-thread gate outcome)
      thread?
      (gate thread-gate)
      (outcome thread-outcome set-thread-outcome!))

    (define (spawn thunk)
      (let ((thread (new-thread (%make-gate) #f)))
        (unless (%procedure? thunk) (%fail 'not-a-procedure thunk))
        (%start! (lambda ()
                   (set-thread-outcome! thread (cons (thunk) #f))
                   (thread-join! thread)))
        thread))

    (define (thread-done? thread) (pair? (thread-outcome thread)))

    (define (thread-join! thread)
      (car (%transact (thread-gate thread) (lambda () (thread-outcome thread)))))

    (define-record-type (mutex 17)
      (new-mutex gate locked?)
      mutex?
      (gate mutex-gate)
      (locked? mutex-locked? set-mutex-locked!))

    (define (make-mutex) (new-mutex (%make-gate) #f))

    ;; Waits until the mutex is in the other state.
    (define (switch! mutex locked?)
      (%transact (mutex-gate mutex)
                 (lambda ()
                   (and (not (eq? (mutex-locked? mutex) locked?))
                        (begin (set-mutex-locked! mutex locked?) #t)))))

    (define (mutex-lock! mutex) (switch! mutex #t))

    (define (mutex-unlock! mutex)
      (if (mutex-locked? mutex) (switch! mutex #f) (%fail 'error '("not locked"))))

    (define (with-mutex mutex thunk)
      (dynamic-wind (lambda () (mutex-lock! mutex)) thunk (lambda () (mutex-unlock! mutex))))

    ;; The items follow the pair `taken`, whose own has been received, and end with the pair `last`.
    (define-record-type (channel 18)
      (new-channel gate room taken last)
      channel?
      (gate channel-gate)
      (room channel-room set-channel-room!)
      (taken channel-taken set-channel-taken!)
      (last channel-last set-channel-last!))

    (define make-channel
      (case-lambda
        (() (make-channel 8))
        ((capacity)
         (let ((start (cons #f #f)))
           (if (> capacity 0)
               (new-channel (%make-gate) capacity start start)
               (out-of-range capacity))))))

    (define (put! channel item)
      (and (> (channel-room channel) 0)
           (let ((last (cons item #f)))
             (%set-cdr! (channel-last channel) last)
             (set-channel-last! channel last)
             (set-channel-room! channel (- (channel-room channel) 1))
             #t)))

    (define (channel-send! channel item)
      (%transact (channel-gate channel) (lambda () (put! channel item))))

    (define (channel-try-send! channel item)
      (car (%transact (channel-gate channel) (lambda () (cons (put! channel item) #f)))))

    (define (channel-ready? channel) (pair? (cdr (channel-taken channel))))

    (define (channel-receive! channel)
      (car (%transact (channel-gate channel)
                      (lambda ()
                        (let ((next (cdr (channel-taken channel))))
                          (when next
                            (set-channel-taken! channel next)
                            (set-channel-room! channel (+ (channel-room channel) 1)))
                          next)))))))
