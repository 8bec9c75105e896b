; The length of two appended lists is the sum of their lengths.
(set-info :status unsat)
(declare-datatype List ((empty) (cons (head Int) (tail List))))

(define-fun-rec append ((a List) (b List)) List
  (match a ((empty b) ((cons h t) (cons h (append t b))))))

(define-fun-rec length ((a List)) Int
  (match a ((empty 0) ((cons h t) (+ 1 (length t))))))

(declare-const a List)
(declare-const b List)
(assert (not (= (length (append a b)) (+ (length a) (length b)))))
(check-sat)
