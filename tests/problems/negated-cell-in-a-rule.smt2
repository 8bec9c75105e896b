; Only a cell that points to itself escapes, and no symbolic heap says so.
(set-info :status sat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec ls ((a L) (b L)) Bool
  (or (and (= a b) emp) (exists ((u L)) (sep (pto a u) (ls u b)))))
(declare-const x L)
(declare-const y L)
(define-fun-rec loopless ((a L) (b L)) Bool
  (or (and (= a b) emp)
      (exists ((u L)) (sep (and (pto a u) (not (pto a a))) (loopless u b)))))
(assert (ls x y))
(assert (not (loopless x y)))
(check-sat)
