import Certify.Rules.Search.Signatures

/-! What all nodes under one root share, and what the proofs need to know about it. -/
namespace Certify.Search

/-- A set of columns, with a budget for the price of those that are taken. -/
structure Cap where
  columns : Numbers
  budget : Nat
  /-- The first root under which the cap is in force. -/
  since : Nat
  /-- With fewer columns taken, the cap bans nothing. -/
  threshold : UInt32

structure Tables where
  rows : Array Numbers
  /-- For each column, the rows that hold it. -/
  rowsOf : Array Numbers
  /-- For each column, the caps that hold it, in the order in which they come into force. -/
  capsOf : Array (List Cap)
  prices : Array Nat
  /-- Whether the columns are a null word or a listed one. It is asked only at a node with no odd row. -/
  isKnown : List Nat → Bool
  /-- Random sums of rows, from which erasure starts. -/
  random : Signatures
  root : Nat
  /-- No node has more odd rows. -/
  mostOdd : Nat
  /-- Caps are applied in nodes with at least this room. -/
  roomForCaps : Nat
  /-- Erasure is tried in nodes with at least this room. -/
  roomForErasure : Nat

namespace Tables

@[inline] def row (t : Tables) (row : Nat) : Numbers := t.rows[row]!
@[inline] def through (t : Tables) (column : Nat) : Numbers := t.rowsOf[column]!
@[inline] def price (t : Tables) (column : Nat) : Nat :=
  if inside : column < t.prices.size then t.prices[column] else 0

structure Valid (t : Tables) (s : Setting) : Prop where
  even : ∀ v, s.problem.IsLogical v → ∀ row, meets (t.row row).toList v = false
  short : ∀ row, (t.row row).toList.length < UInt32.size
  transposed : ∀ column < s.problem.width, ∀ row,
    (t.through column).toList.count row = (t.row row).toList.count column
  obeyed : ∀ column : Nat, ∀ cap ∈ t.capsOf[column]!, cap.since ≤ t.root → s.Obeyed cap.columns.toList cap.budget
  price : ∀ column, t.price column ≤ s.price column
  random : ∀ v, s.problem.IsLogical v → t.random.Balance s.problem.width v
  known : ∀ word, t.isKnown word → s.Refuted word

theorem Valid.mem_through {t : Tables} {s : Setting} (valid : t.Valid s) {column row : Nat}
    (fits : column < s.problem.width) : row ∈ (t.through column).toList ↔ column ∈ (t.row row).toList := by
  rw [← List.count_pos_iff, valid.transposed column fits, List.count_pos_iff]

theorem lt_of_mem_row {t : Tables} {column row : Nat} (member : column ∈ (t.row row).toList) : row < t.rows.size := by
  false_or_by_contra
  rw [Tables.row, getElem!_neg t.rows row ‹_›] at member
  contradiction

end Tables

theorem meets_single (row : Row) (column : Nat) : meets row (· == column) = decide (row.count column % 2 = 1) := by
  induction row <;> grind [meets]

/-- For each key below `size`, the items that have it. -/
def indexBy {α : Type} (keys : α → List Nat) (size : Nat) (items : List α) : Array (List α) :=
  items.foldr (fun item table => (keys item).foldl (·.modify · (item :: ·)) table) (.replicate size [])

theorem get_indexBy {α : Type} (keys : α → List Nat) (size : Nat) (items : List α) (key : Nat) :
    (indexBy keys size items)[key]? =
      if key < size then some (items.flatMap fun item => .replicate ((keys item).count key) item) else none := by
  have file (item : α) (list : List Nat) (table : Array (List α)) :
      (list.foldl (·.modify · (item :: ·)) table)[key]? = table[key]?.map (.replicate (list.count key) item ++ ·) := by
    induction list generalizing table with
    | nil => simp
    | cons first rest ih =>
      rw [List.foldl_cons, ih, Array.getElem?_modify]
      by_cases same : first = key <;> simp [same, List.replicate_succ', Function.comp_def]
  induction items with
  | nil => simp [indexBy, Array.getElem?_replicate]
  | cons item rest ih =>
    rw [indexBy] at ih ⊢
    rw [List.foldr_cons, file, ih]
    split <;> rfl

theorem mem_of_mem_indexBy {α : Type} {keys : α → List Nat} {size key : Nat} {items : List α} {item : α}
    (member : item ∈ (indexBy keys size items)[key]!) : item ∈ items := by
  rw [Array.getElem!_eq_getD, Array.getD_eq_getD_getElem?, get_indexBy] at member
  split at member
  · obtain ⟨_, listed, same⟩ := List.mem_flatMap.1 member
    exact List.eq_of_mem_replicate same ▸ listed
  · contradiction

def transpose (width : Nat) (rows : Array Row) : Array Row := indexBy (rows.getD · []) width (List.range rows.size)

theorem count_transpose {width column : Nat} (fits : column < width) (rows : Array Row) (row : Nat) :
    ((transpose width rows).getD column []).count row = (rows.getD row []).count column := by
  have among (size : Nat) (times : Nat → Nat) :
      ((List.range size).flatMap fun item => .replicate (times item) item).count row =
        if row < size then times row else 0 := by
    induction size with
    | zero => rfl
    | succ size ih => grind [List.range_succ]
  rw [transpose, Array.getD_eq_getD_getElem?, get_indexBy, if_pos fits, Option.getD_some, among]
  split <;> simp [*]

end Certify.Search
