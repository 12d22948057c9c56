;;; The code for each kind of expression, given the code of its parts.

;; A thunk that is called on entering each procedure, so that a REPL can interrupt a computation.
(define poll #f)
(define (set-evaluator-poll! thunk) (set! poll thunk))

(define (constant-code value) (lambda (frame) value))

(define (fail-unbound binding) (%fail 'unbound (strip (car binding))))

(define (frame-index level scope) (- (scope-level scope) level 1))

(define (reference-code binding scope)
  (let ((level (local-level binding)))
    (if level
        (let ((index (frame-index level scope)))
          (case index
            ((0) car)
            ((1) cadr)
            (else (lambda (frame) (list-ref frame index)))))
        (lambda (frame)
          (let ((value (cdr binding)))
            (cond ((eq? value unbound) (fail-unbound binding))
                  ((proxy? value) ((proxy-getter value)))
                  (else value)))))))

(define (assignment-code binding scope code definition?)
  (let ((level (local-level binding)))
    (if level
        (let ((index (frame-index level scope)))
          (lambda (frame) (set-car! (list-tail frame index) (code frame))))
        (lambda (frame)
          (let ((value (code frame)) (old (cdr binding)))
            (cond ((and (proxy? old) (proxy-setter old)) ((proxy-setter old) value))
                  (definition? (set-cdr! binding value))
                  ((proxy? old) (error "the register is read-only" (car binding)))
                  ((eq? old unbound) (fail-unbound binding))
                  (else (set-cdr! binding value))))))))

(define (branch-code test consequent alternative)
  (lambda (frame) (if (test frame) (consequent frame) (alternative frame))))

(define (sequence-code codes)
  (cond ((null? codes) (constant-code (if #f #f)))
        ((null? (cdr codes)) (car codes))
        (else (let ((first (car codes)) (rest (sequence-code (cdr codes))))
                (lambda (frame) (first frame) (rest frame))))))

(define (call-code operator operands)
  (case (length operands)
    ((1) (let ((a (car operands)))
           (lambda (frame) ((operator frame) (a frame)))))
    ((2) (let ((a (car operands)) (b (cadr operands)))
           (lambda (frame) ((operator frame) (a frame) (b frame)))))
    (else (lambda (frame) (apply (operator frame) (map (lambda (code) (code frame)) operands))))))

;; Runs `code` with `count` more variables.
(define (block-code count code)
  (if (= count 0)
      code
      (block-code (- count 1) (lambda (frame) (code (cons (if #f #f) frame))))))

(define (procedure-code required rest? body)
  (lambda (outer)
    (lambda arguments
      (when poll (poll))
      (let bind ((left required) (arguments arguments) (frame outer))
        (cond ((and (> left 0) (pair? arguments))
               (bind (- left 1) (cdr arguments) (cons (car arguments) frame)))
              ((> left 0) (%fail 'arity (- required left)))
              (rest? (body (cons arguments frame)))
              ((null? arguments) (body frame))
              (else (%fail 'arity (+ required (length arguments)))))))))
