(define (codes . bytes)
  (string-for-each (lambda (char) (display (char->integer char)) (display ";"))
                   (utf8->string (apply bytevector bytes)))
  (newline))
(codes #x80 65) ; expect: 65533;65;
(codes #xe2 #x82 65) ; expect: 65533;65;
(codes #xe0 #x9f #xbf #xe0 #xa0 #x80) ; expect: 65533;2048;
(codes #xf0 #x8f #xbf #xbf #xf0 #x90 #x80 #x80) ; expect: 65533;65536;
(codes #xed #xa0 #x80 #xf4 #x90 #x80 #x80) ; expect: 65533;65533;
(codes #xc2 #x80 #xc2) ; expect: 128;65533;
