; A node whose two children are the same tree is not a tree.
(set-info :status sat)
(declare-sort Loc 0)
(declare-datatype Node ((node (left Loc) (right Loc))))
(declare-heap (Loc Node))

(define-fun-rec tree ((root Loc)) Bool
  (or (and (= root nil) emp)
      (exists ((l Loc) (r Loc)) (sep (pto root (node l r)) (tree l) (tree r)))))

(declare-const x Loc)
(declare-const y Loc)
(assert (sep (pto x (node y y)) (tree y)))
(assert (not (tree x)))
(check-sat)
