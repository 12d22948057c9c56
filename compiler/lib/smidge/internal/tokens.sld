;;; The lexical half of `read`: strings, characters, names and comments.
(define-library (smidge internal tokens)
  (import (scheme base) (scheme case-lambda) (scheme char) (smidge primitives)
          (smidge internal ports) (smidge internal notation))
  (export %read-error %read-token %fold-token %read-quoted %read-character
          %skip-line %skip-block-comment)
  (begin
    (define %read-error
      (case-lambda
        ((message) (%fail 'read (list message)))
        ((message irritant) (%fail 'read (list message irritant)))))

    (define (next-char port)
      (let ((char (read-char port)))
        (if (char? char) char (%read-error "unexpected end of input"))))

    ;; `first` and what follows it, up to a delimiter.
    (define (%read-token first port)
      (let loop ((chars (list first)))
        (let ((char (peek-char port)))
          (if (or (eof-object? char) (%delimiter? char) (char-whitespace? char))
              (list->string (reverse chars))
              (loop (cons (read-char port) chars))))))

    (define (%fold-token token port) (if (%port-folds? port) (string-foldcase token) token))

    (define (coded-character digits)
      (let ((code (string->number digits 16)))
        (if (and (%integer? code) (<= 0 code #x10ffff) (not (<= #xd800 code #xdfff)))
            (integer->char code)
            (%read-error "no such character" digits))))

    ;; What follows #\ .
    (define (%read-character port)
      (let* ((first (next-char port))
             (token (if (%delimiter? first) (string first) (%read-token first port))))
        (cond ((= (string-length token) 1) first)
              ((%character-named (%fold-token token port)))
              ((char-ci=? first #\x) (coded-character (string-copy token 1)))
              (else (%read-error "no such character" token)))))

    ;; The text of a string or of a symbol in bars, after its opening delimiter.
    (define (%read-quoted delimiter port)
      (let loop ((chars '()))
        (let ((char (next-char port)))
          (cond ((eq? char delimiter) (list->string (reverse chars)))
                ((not (eq? char #\\)) (loop (cons char chars)))
                ((read-escape port) => (lambda (char) (loop (cons char chars))))
                (else (loop chars))))))

    ;; The character that an escape stands for, or false for a line's continuation.
    (define (read-escape port)
      (let ((char (next-char port)))
        (case char
          ((#\\ #\" #\|) char)
          ((#\x #\X)
           (do ((char (next-char port) (next-char port))
                (digits '() (cons char digits)))
               ((eq? char #\;) (coded-character (list->string (reverse digits))))))
          ((#\space #\tab) (skip-blanks port) (skip-continuation (next-char port) port))
          ((#\newline #\return) (skip-continuation char port))
          (else (or (%unescape char) (%read-error "no such escape" char))))))

    (define (skip-blanks port)
      (when (memq (peek-char port) '(#\space #\tab))
        (read-char port)
        (skip-blanks port)))

    (define (skip-continuation ending port)
      (case ending
        ((#\return) (when (eq? (peek-char port) #\newline) (read-char port)))
        ((#\newline) #t)
        (else (%read-error "no such escape" #\space)))
      (skip-blanks port)
      #f)

    (define (%skip-line port)
      (let ((char (read-char port)))
        (unless (or (eof-object? char) (eq? char #\newline) (eq? char #\return))
          (%skip-line port))))

    ;; What follows #| .
    (define (%skip-block-comment port)
      (let loop ((previous #f))
        (let ((char (next-char port)))
          (cond ((and (eq? previous #\|) (eq? char #\#)))
                ((and (eq? previous #\#) (eq? char #\|)) (%skip-block-comment port) (loop #f))
                (else (loop char))))))))
