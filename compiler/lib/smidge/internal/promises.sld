;;; Promises. One is the record (5 state), and its state is the pair (#t . value) or (#f . thunk).
;;; When a thunk gives another promise the two come to share one state, so a chain of delay-force
;;; is forced by a loop and leaves nothing behind.
(define-library (smidge internal promises)
  (import (scheme base) (smidge primitives))
  (export force make-promise promise? %delay %delay-force)
  (begin
    (define (promise? object) (%instance? object 5))
    (define (state promise) (%record-ref promise 5 1))
    (define (fulfilled value) (%record 5 (cons #t value)))

    (define (make-promise object) (if (promise? object) object (fulfilled object)))
    (define (%delay-force thunk) (%record 5 (cons #f thunk)))
    (define (%delay thunk) (%delay-force (lambda () (fulfilled (thunk)))))

    (define (force promise)
      (cond ((not (promise? promise)) promise)
            ((car (state promise)) (cdr (state promise)))
            (else
             (let* ((next ((cdr (state promise))))
                    (own (state promise)))
               ;; The thunk may have forced this very promise, and the first value stands.
               (unless (car own)
                 (%set-car! own (car (state next)))
                 (%set-cdr! own (cdr (state next)))
                 (%record-set! next 5 1 own))
               (force promise)))))))
