;;; The reader.
;;;
;;; A reference to a datum label is first read as the label's own record, so what is read is a
;;; tree. One walk at the end puts the labelled data in their places.
(define-library (scheme read)
  (import (scheme base) (scheme case-lambda) (scheme char) (smidge primitives)
          (smidge internal ports) (smidge internal tokens) (smidge internal lists)
          (smidge internal bytevectors))
  (export read)
  (begin
    (define-record-type (label 8) (make-label datum) label? (datum label-datum set-label-datum!))

    ;; The tokens that are not data.
    (define closing (list ")"))
    (define closing-bracket (list "]"))
    (define dot (list "."))

    (define read
      (case-lambda
        (() (read (current-input-port)))
        ((port)
         (let* ((labels (list #f))
                (datum (only-datum (read-item port labels))))
           (unless (null? (cdr labels)) (patch! datum))
           datum))))

    (define (only-datum item)
      (if (or (eq? item closing) (eq? item closing-bracket) (eq? item dot))
          (%read-error "unexpected" (car item))
          item))

    (define (read-more port labels)
      (let ((item (read-item port labels)))
        (if (eof-object? item) (%read-error "unexpected end of input") item)))

    (define (read-datum port labels) (only-datum (read-more port labels)))

    ;; A datum, a token or the end of the file. The cdr of `labels` associates the numbers
    ;; of the labels so far with their records.
    (define (read-item port labels)
      (define (abbreviation name) (list name (read-datum port labels)))
      (let ((char (read-char port)))
        (case char
          ((#\() (read-list port labels closing #t))
          ((#\[) (read-list port labels closing-bracket #t))
          ((#\)) closing)
          ((#\]) closing-bracket)
          ((#\") (%read-quoted char port))
          ((#\|) (string->symbol (%read-quoted char port)))
          ((#\') (abbreviation 'quote))
          ((#\`) (abbreviation 'quasiquote))
          ((#\,)
           (abbreviation
            (if (eq? (peek-char port) #\@) (begin (read-char port) 'unquote-splicing) 'unquote)))
          ((#\;) (%skip-line port) (read-item port labels))
          ((#\#) (read-sharp port labels))
          (else
           (cond ((eof-object? char) char)
                 ((or (char-whitespace? char) (eqv? char #\xfeff)) (read-item port labels))
                 (else (atom (%read-token char port) port)))))))

    (define (atom token port)
      (cond ((string=? token ".") dot)
            ((string->number token))
            (else (string->symbol (%fold-token token port)))))

    (define (read-list port labels end dotted?)
      (let loop ((items '()))
        (let ((item (read-more port labels)))
          (cond ((eq? item end) (reverse items))
                ((and (eq? item dot) dotted? (pair? items))
                 (let ((tail (read-datum port labels)))
                   (if (eq? (read-more port labels) end)
                       (%append-reverse items tail)
                       (%read-error "more than one datum after a dot"))))
                (else (loop (cons (only-datum item) items)))))))

    ;; What follows a # .
    (define (read-sharp port labels)
      (let ((char (peek-char port)))
        (case char
          ((#\() (read-char port) (list->vector (read-list port labels closing #f)))
          ((#\\) (read-char port) (%read-character port))
          ((#\|) (read-char port) (%skip-block-comment port) (read-item port labels))
          ((#\;) (read-char port) (read-datum port labels) (read-item port labels))
          (else
           (if (digit char)
               (read-label port labels)
               (read-sharp-word (string-downcase (%read-token #\# port)) port labels))))))

    (define (read-sharp-word word port labels)
      (define (directive folds?)
        (%set-port-folds! port folds?)
        (read-item port labels))
      (cond ((member word '("#t" "#true")) #t)
            ((member word '("#f" "#false")) #f)
            ((string=? word "#!fold-case") (directive #t))
            ((string=? word "#!no-fold-case") (directive #f))
            ((and (string=? word "#u8") (eq? (read-char port) #\())
             (%list->bytevector (map only-byte (read-list port labels closing #f))))
            ((string->number word))
            (else (%read-error "unknown syntax" word))))

    (define (only-byte datum)
      (if (and (%integer? datum) (<= 0 datum 255)) datum (%read-error "not a byte" datum)))

    (define (digit char) (and (char? char) (digit-value char)))

    (define (read-label port labels)
      (let loop ((number 0))
        (let ((char (read-char port)))
          (cond ((digit char) => (lambda (value) (loop (+ (* number 10) value))))
                ((eq? char #\=) (read-labelled number port labels))
                ((and (eq? char #\#) (assv number (cdr labels))) => cdr)
                (else (%read-error "no such label" number))))))

    (define (read-labelled number port labels)
      (let ((label (make-label #f)))
        (%set-cdr! labels (cons (cons number label) (cdr labels)))
        (let ((datum (read-datum port labels)))
          (when (eq? (resolve datum) label) (%read-error "a label stands for itself" number))
          (set-label-datum! label (list datum))
          datum)))

    ;; What an item stands for. A label's datum is in a list of one, once it has been read.
    (define (resolve item)
      (if (and (label? item) (label-datum item)) (resolve (car (label-datum item))) item))

    (define (patch! tree)
      (cond ((pair? tree)
             (let ((head (car tree)) (tail (cdr tree)))
               (set-car! tree (resolve head))
               (set-cdr! tree (resolve tail))
               (patch! head)
               (patch! tail)))
            ((vector? tree)
             (do ((index 0 (+ index 1)))
                 ((= index (vector-length tree)))
               (let ((item (vector-ref tree index)))
                 (vector-set! tree index (resolve item))
                 (patch! item))))))))
