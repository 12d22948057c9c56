;;; The dynamic environment: continuations, dynamic-wind and parameters.
;;;
;;; The whole environment is one list of frames that is never changed, newest first, so that a
;;; continuation or a thread keeps it by keeping one value. A frame is a pair:
;;;
;;;   (parameter . value)     from parameterize
;;;   (#f . handlers)         from the exceptions library
;;;   (#t before . after)     from dynamic-wind
(define-library (smidge internal dynamic)
  (import (scheme base) (scheme case-lambda) (smidge primitives) (smidge internal control))
  (export call-with-current-continuation (rename call-with-current-continuation call/cc)
          dynamic-wind make-parameter
          %parameterize %dynamic-state %set-dynamic-state! %with-frame %dynamic-ref
          %call-with-continuation %call-with-escape %unwind!)
  (begin
    (define frames '())

    (define (%dynamic-state) frames)
    (define (%set-dynamic-state! state) (set! frames state))

    (define (with-frames inner thunk)
      (let ((outer frames))
        (set! frames inner)
        (let ((result (thunk)))
          (set! frames outer)
          result)))

    (define (%with-frame key value thunk)
      (with-frames (cons (cons key value) frames) thunk))

    (define (%dynamic-ref key default)
      (let ((frame (assq key frames)))
        (if frame (cdr frame) default)))

    ;; Set by dynamic-wind, so that other programs carry nothing that winds.
    (define winding? #f)

    (define (dynamic-wind before thunk after)
      (set! winding? #t)
      (before)
      (let ((result (%with-frame #t (cons before after) thunk)))
        (after)
        result))

    ;; Leaves frames until `target` shares those that remain.
    (define (%unwind! target)
      (when winding?
        (let loop ((target target) (surplus (%subtract (length frames) (length target))))
          (cond ((%< surplus 0) (loop (cdr target) (%add surplus 1)))
                ((not (eq? frames target))
                 (let ((frame (car frames)))
                   (set! frames (cdr frames))
                   (when (eq? (car frame) #t) ((cddr frame)))
                   (loop target (%subtract surplus 1))))))))

    ;; Enters the frames of `target`, of which the present ones are a tail, oldest first.
    (define (rewind! target)
      (when (and winding? (not (eq? frames target)))
        (rewind! (cdr target))
        (when (eq? (caar target) #t) ((cadr (car target)))))
      (set! frames target))

    ;; Calls `receiver` with a continuation that takes exactly one value. A stack is never a program's
    ;; value, so only the first return from the capture gives one.
    ;;
    ;; Frames are left before the stack is replaced, and entered after. So whenever a handler is in
    ;; force its guard is on the stack, which is what %call-with-escape needs.
    (define-syntax with-continuation
      (syntax-rules ()
        ((_ capture receiver)
         (let* ((target frames) (stack (capture)))
           (cond ((%stack? stack)
                  (receiver (lambda (value) (%unwind! target) (%restore stack value))))
                 (else (rewind! target) stack))))))

    (define (%call-with-continuation receiver) (with-continuation %capture receiver))

    ;; This copies one frame, not the stack, so its continuation is good only until it returns.
    (define (%call-with-escape receiver) (with-continuation %capture-frame receiver))

    (define (call-with-current-continuation receiver)
      (%call-with-continuation
       (lambda (resume) (receiver (lambda results (resume (%list->values results)))))))

    ;; A parameter that is given this as its argument gives its converter.
    (define converter-request '(converter))

    (define make-parameter
      (case-lambda
        ((value) (make-parameter value (lambda (value) value)))
        ((value converter)
         (let ((initial (converter value)))
           (define (parameter . request)
             (cond ((null? request) (%dynamic-ref parameter initial))
                   ((eq? (car request) converter-request) converter)
                   (else (%fail 'arity parameter))))
           parameter))))

    (define (%parameterize parameters values thunk)
      (do ((parameters parameters (cdr parameters))
           (values values (cdr values))
           (inner frames
                  (let ((converter ((car parameters) converter-request)))
                    (cons (cons (car parameters) (converter (car values))) inner))))
          ((null? parameters) (with-frames inner thunk))))))
