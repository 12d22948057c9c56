;;; Microscheme's forms, and those of Scheme that it lacks but that do no harm.
(define-library (microscheme syntax)
  (import (rename (smidge internal syntax) (if scheme-if)) (smidge primitives))
  (export define lambda (rename lambda λ) let set! begin (rename begin free!) and or quote include
          if list vector @if-model asm include-asm call-c-func
          let* letrec do cond case when unless else define-syntax syntax-rules _ ...)
  (begin
    (define-syntax if
      (syntax-rules ()
        ((_ test consequent) (scheme-if test consequent #f))
        ((_ test consequent alternative) (scheme-if test consequent alternative))))

    (define-syntax list
      (syntax-rules ()
        ((_) '())
        ((_ first rest ...) (%cons first (list rest ...)))))

    (define-syntax vector
      (syntax-rules ()
        ((_) (%make-vector 0 0))
        ((_ item ...) (%vector item ...))))

    ;; The simulator's own board has a Mega's pins.
    (define-syntax @if-model
      (syntax-rules ()
        ((_ "UNO" form) (cond-expand (atmega328p form) (else #f)))
        ((_ "MEGA" form) (cond-expand ((or atmega2560 system) form) (else #f)))
        ((_ model form) #f)))

    (define-syntax asm
      (syntax-rules ()
        ((_ . text)
         (syntax-error
          "`asm` cannot carry over: Smidge runs bytecode. Use `register-state`, or add an SVC"))))

    (define-syntax include-asm
      (syntax-rules ()
        ((_ . file)
         (syntax-error
          "`include-asm` cannot carry over: Smidge runs bytecode. Add the routine as an SVC"))))

    (define-syntax call-c-func
      (syntax-rules ()
        ((_ . call)
         (syntax-error
          "`call-c-func` becomes an SVC: add the function to the board and call it by name"))))))
