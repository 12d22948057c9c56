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
          %escape-point %travel!)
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

    ;; Set by dynamic-wind, so that other programs do not carry `rewind!`.
    (define winder #f)

    (define (%travel! target)
      (when winder (winder target))
      (set! frames target))

    ;; Leaves frames until those that remain are shared with `target`, then enters its own. Each
    ;; thunk runs in the environment of its dynamic-wind.
    (define (rewind! target)
      (let travel ((target target) (surplus (%subtract (length frames) (length target))))
        (cond ((eq? frames target))
              ((%< surplus 0)
               (travel (cdr target) (%add surplus 1))
               (when (eq? (caar target) #t) ((cadr (car target))))
               (set! frames target))
              (else
               (let ((frame (car frames)))
                 (set! frames (cdr frames))
                 (when (eq? (car frame) #t) ((cddr frame)))
                 (travel target (%subtract surplus 1)))))))

    (define (dynamic-wind before thunk after)
      (set! winder rewind!)
      (before)
      (let ((result (%with-frame #t (cons before after) thunk)))
        (after)
        result))

    ;; call/cc whose continuation takes exactly one value. A stack is never a program's value, so
    ;; the first return from %capture is the only one that gives a stack.
    (define (%escape-point receiver)
      (let ((stack (%capture)))
        (if (%stack? stack)
            (let ((target frames))
              (receiver (lambda (value) (%travel! target) (%restore stack value))))
            stack)))

    (define (call-with-current-continuation receiver)
      (%escape-point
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
                   (else (%fail 2 parameter))))
           parameter))))

    (define (%parameterize parameters values thunk)
      (do ((parameters parameters (cdr parameters))
           (values values (cdr values))
           (inner frames
                  (let ((converter ((car parameters) converter-request)))
                    (cons (cons (car parameters) (converter (car values))) inner))))
          ((null? parameters) (with-frames inner thunk))))))
