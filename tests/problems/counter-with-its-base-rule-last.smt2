; The derivation has 4,095 steps, and must stop at zero rather than wrap round.
(set-info :status sat)
(declare-sort L 0)
(declare-heap (L L))
(define-fun-rec flip ((x L) (y L) (borrow L) (next L)) Bool
  (or (and (= borrow nil) (= y x) (= next nil) emp)
      (and (distinct borrow nil) (distinct x nil) (= y nil) (= next nil) emp)
      (and (distinct borrow nil) (= x nil) (distinct y nil) (distinct next nil) emp)))
(define-fun-rec count ((x0 L) (x1 L) (x2 L) (x3 L) (x4 L) (x5 L) (x6 L) (x7 L) (x8 L) (x9 L) (x10 L) (x11 L)) Bool
  (or (exists ((y0 L) (y1 L) (y2 L) (y3 L) (y4 L) (y5 L) (y6 L) (y7 L) (y8 L) (y9 L) (y10 L) (y11 L)
               (c0 L) (c1 L) (c2 L) (c3 L) (c4 L) (c5 L) (c6 L) (c7 L) (c8 L) (c9 L) (c10 L) (c11 L) (c12 L))
        (and (distinct c0 nil) (sep (flip x0 y0 c0 c1) (flip x1 y1 c1 c2) (flip x2 y2 c2 c3) (flip x3 y3 c3 c4) (flip x4 y4 c4 c5) (flip x5 y5 c5 c6) (flip x6 y6 c6 c7) (flip x7 y7 c7 c8) (flip x8 y8 c8 c9) (flip x9 y9 c9 c10) (flip x10 y10 c10 c11) (flip x11 y11 c11 c12)
          (count y0 y1 y2 y3 y4 y5 y6 y7 y8 y9 y10 y11))))
      (and (= nil x0 x1 x2 x3 x4 x5 x6 x7 x8 x9 x10 x11) emp)))
(declare-const one L)
(assert (and (distinct one nil) (count one one one one one one one one one one one one)))
(check-sat)
