(import (scheme base)
        (only (scheme write) display)
        (prefix (rename (except (shop till) ring!) (twice double)) till-))
(define (show object) (display object) (newline))
(define (ring! price) 'another)
(till-double 21)
(show (till-total)) ; expect: 42
