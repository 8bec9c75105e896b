; The magic wand: a cell, and a heap that lacks only that cell, give the whole.
(set-info :status unsat)
(declare-sort Loc 0)
(declare-heap (Loc Loc))

(declare-const x Loc)
(declare-const y Loc)
(declare-const z Loc)
(assert (sep (pto x y) (wand (pto x y) (sep (pto x y) (pto y z)))))
(assert (not (sep (pto x y) (pto y z))))
(check-sat)
