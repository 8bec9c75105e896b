; A cell in front of a sorted list keeps it sorted only if its key is no larger.
(set-info :status sat)
(declare-sort Loc 0)
(declare-datatype Node ((node (key Int) (next Loc))))
(declare-heap (Loc Node))

(define-fun-rec sorted ((from Loc) (least Int)) Bool
  (or (pto from (node least nil))
      (exists ((u Loc) (k Int)) (and (<= least k) (sep (pto from (node least u)) (sorted u k))))))

(declare-const x Loc)
(declare-const y Loc)
(declare-const a Int)
(declare-const b Int)
(assert (and (<= a (+ b 1)) (sep (pto x (node a y)) (sorted y b))))
(assert (not (sorted x a)))
(check-sat)
