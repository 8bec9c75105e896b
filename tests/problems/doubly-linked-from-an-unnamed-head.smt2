; The right side leaves head and tail open, and naming the head lets the induction come round.
(set-logic ALL)
(set-info :status unsat)
(declare-sort L 0)
(declare-datatype Node ((node (next L) (back L))))
(declare-heap (L Node))
(define-fun-rec forth ((a L) (p L) (z L) (b L) (n Int)) Bool
  (or (and (= a z) (= n 1) (pto a (node b p)))
      (exists ((u L)) (sep (pto a (node u p)) (forth u a z b (- n 1))))))
(define-fun-rec home ((a L) (p L) (z L) (b L) (n Int)) Bool
  (or (and (= a z) (= n 1) (pto a (node b p)))
      (exists ((u L)) (sep (pto z (node b u)) (home a p u z (- n 1))))))
(declare-const x L) (declare-const p L) (declare-const t L) (declare-const y L)
(declare-const n Int) (declare-const m Int)
(assert (and (< 0 m n) (forth x p t y n)))
(assert (not (exists ((s L) (u L) (v L) (e L)) (sep (home s p u v m) (forth v u e y (- n m))))))
(check-sat)
