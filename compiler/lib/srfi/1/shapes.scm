;;; Making lists, telling their kinds apart and taking them to pieces.

(define (xcons tail head) (cons head tail))

(define (cons* item . rest)
  (let ((backward (reverse (cons item rest))))
    (%append-reverse (cdr backward) (car backward))))

(define (list-tabulate size make)
  (do ((index (- size 1) (- index 1))
       (items '() (cons (make index) items)))
      ((< index 0) items)))

(define (circular-list item . rest)
  (let ((items (cons item (list-copy rest))))
    (set-cdr! (last-pair items) items)
    items))

(define iota
  (case-lambda
    ((size) (list-tabulate size (lambda (index) index)))
    ((size start) (iota size start 1))
    ((size start step) (list-tabulate size (lambda (index) (+ start (* index step)))))))

(define (circular-list? object)
  (let loop ((fast object) (slow object))
    (and (pair? fast)
         (pair? (cdr fast))
         (or (eq? (cdr fast) slow) (loop (cddr fast) (cdr slow))))))

(define (proper-list? object) (list? object))
(define (dotted-list? object) (not (or (list? object) (circular-list? object))))
(define (not-pair? object) (not (pair? object)))
(define (length+ items) (and (not (circular-list? items)) (length items)))

(define (null-list? object)
  (cond ((pair? object) #f)
        ((null? object) #t)
        (else (error "not a list" object))))

(define (list= same? . lists)
  (or (null? lists)
      (every (lambda (a b) (and (= (length a) (length b)) (every same? a b) #t))
             lists
             (cdr lists))))

(define (first items) (car items))
(define (second items) (cadr items))
(define (third items) (caddr items))
(define (fourth items) (cadddr items))
(define (fifth items) (list-ref items 4))
(define (sixth items) (list-ref items 5))
(define (seventh items) (list-ref items 6))
(define (eighth items) (list-ref items 7))
(define (ninth items) (list-ref items 8))
(define (tenth items) (list-ref items 9))
(define (car+cdr pair) (values (car pair) (cdr pair)))

(define (take items size)
  (do ((items items (cdr items))
       (size size (- size 1))
       (taken '() (cons (car items) taken)))
      ((= size 0) (reverse taken))))

(define (drop items size) (list-tail items size))
(define (split-at items size) (values (take items size) (drop items size)))

(define (take-right items size)
  (do ((lead (drop items size) (cdr lead))
       (items items (cdr items)))
      ((not (pair? lead)) items)))

(define (drop-right items size)
  (do ((lead (drop items size) (cdr lead))
       (items items (cdr items))
       (taken '() (cons (car items) taken)))
      ((not (pair? lead)) (reverse taken))))

(define (last-pair items) (if (pair? (cdr items)) (last-pair (cdr items)) items))
(define (last items) (car (last-pair items)))

(define (concatenate lists) (reduce-right append '() lists))

(define (zip items . others) (apply map list items others))
(define (unzip1 rows) (map car rows))
(define (unzip2 rows) (values (map car rows) (map cadr rows)))
(define (unzip3 rows) (values (map car rows) (map cadr rows) (map caddr rows)))
(define (unzip4 rows) (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows)))

(define (unzip5 rows)
  (values (map car rows) (map cadr rows) (map caddr rows) (map cadddr rows) (map fifth rows)))
