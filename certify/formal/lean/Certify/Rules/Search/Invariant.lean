import Certify.Rules.Search.Node

/-! What it means for a node to hold a logical, and why a node that holds one has room. -/
namespace Certify.Search

/-- The columns of `v` that are still to be taken. -/
def rest (v : Nat → Bool) (taken : List Nat) (column : Nat) : Bool := v column && !taken.contains column

theorem rest_cons (v : Nat → Bool) (taken : List Nat) (first column : Nat) :
    rest v (first :: taken) column = (rest v taken column && column != first) := by grind [rest]

/-- The node holds `v`, and these rows are packed. -/
structure Packs (t : Tables) (v : Nat → Bool) (node : Node) (packed : List Nat) : Prop where
  distinct : node.taken.Nodup
  inside : ∀ column ∈ node.taken, v column
  free : ∀ column, rest v node.taken column → isFree (node.columns.get! column)
  marked : ∀ column, isTaken (node.columns.get! column) → column ∈ node.taken
  size : node.rows.size = t.rows.size
  parity : ∀ row, isOdd (node.rows.get! row) = meets (t.row row).toList (rest v node.taken)
  listed : ∀ row, isPacked (node.rows.get! row) → row ∈ packed
  once : packed.Nodup
  needs : ∀ row ∈ packed, ∃ column ∈ (t.row row).toList, rest v node.taken column
  covers : ∀ row ∈ packed, ∀ column ∈ (t.row row).toList, rest v node.taken column →
    isCovered (node.columns.get! column)
  apart : ∀ first ∈ packed, ∀ second ∈ packed, ∀ column, rest v node.taken column →
    column ∈ (t.row first).toList → column ∈ (t.row second).toList → first = second

def Holds (s : Setting) (t : Tables) (v : Nat → Bool) (node : Node) : Prop :=
  ∃ packed, Packs t v node packed ∧ s.limit < node.room + packed.length + node.taken.length

/-- Fewer than `room` of the columns in `wanted` are uncovered. -/
def Leaves (wanted : Nat → Bool) (columns : ByteArray) (room : Nat) : Prop :=
  ∀ missed : List Nat, missed.Nodup → (∀ column ∈ missed, wanted column ∧ !isCovered (columns.get! column)) →
    missed.length < room

variable {s : Setting} {t : Tables} {v : Nat → Bool} {node : Node} {packed : List Nat}

/-- Each packed row has a column of `v` to itself. -/
theorem Packs.count (packs : Packs t v node packed) (logical : s.problem.IsLogical v) :
    ∀ rows : List Nat, rows.Sublist packed → ∀ others : List Nat, others.Nodup →
      (∀ column ∈ others, rest v node.taken column ∧ ∀ row ∈ rows, column ∉ (t.row row).toList) →
      rows.length + others.length + node.taken.length ≤ ones s.problem.width v
  | [], _, others, distinct, outside => by
    have all : (others ++ node.taken).Nodup :=
      List.nodup_append.2 ⟨distinct, packs.distinct, fun column member => by
        have := outside column member
        grind [rest]⟩
    have fewer := all.length_le_of_subset (l₂ := support s.problem.width v) fun column member => by
      have := logical.fits column
      have := packs.inside column
      have := outside column
      grind [rest, mem_support]
    simpa [length_support] using fewer
  | row :: rows, sublist, others, distinct, outside => by
    have isPacked := sublist.subset List.mem_cons_self
    obtain ⟨column, inRow, wanted⟩ := packs.needs row isPacked
    have own : ∀ other ∈ rows, column ∉ (t.row other).toList := fun other member inOther =>
      (List.nodup_cons.1 (packs.once.sublist sublist)).1 <|
        packs.apart row isPacked other (sublist.subset (.tail _ member)) column wanted inRow inOther ▸ member
    have fewer := packs.count logical rows (List.sublist_of_cons_sublist sublist) (column :: others)
      (List.nodup_cons.2 ⟨fun member => (outside column member).2 row List.mem_cons_self inRow, distinct⟩)
      (List.forall_mem_cons.2 ⟨⟨wanted, own⟩, fun other member =>
        ⟨(outside other member).1, (List.forall_mem_cons.1 (outside other member).2).2⟩⟩)
    simp only [List.length_cons] at fewer ⊢
    omega

theorem Holds.leaves (holds : Holds s t v node) (cheapest : s.Cheapest v) :
    Leaves (rest v node.taken) node.columns node.room := by
  obtain ⟨packed, packs, room⟩ := holds
  intro missed distinct uncovered
  have := packs.count cheapest.logical packed (.refl _) missed distinct fun column member =>
    have ⟨wanted, bare⟩ := uncovered column member
    ⟨wanted, fun row isPacked inRow => by simp [packs.covers row isPacked column inRow wanted] at bare⟩
  have := cheapest.light
  omega

theorem Leaves.room_pos {wanted : Nat → Bool} {columns : ByteArray} {room : Nat} (leaves : Leaves wanted columns room) :
    0 < room := leaves [] .nil (by simp)

theorem Leaves.covered {wanted : Nat → Bool} {columns : ByteArray} (full : Leaves wanted columns 1) {column : Nat}
    (isWanted : wanted column) : isCovered (columns.get! column) := by
  false_or_by_contra
  exact Nat.lt_irrefl 1 (full [column] (by simp) (by simp [*]))

theorem uncovered_of_count (valid : t.Valid s) {columns : ByteArray} {row : Nat}
    (none : countCovered columns (t.row row) = 0) :
    ∀ column ∈ (t.row row).toList, ¬isCovered (columns.get! column) := by
  rw [← List.countP_eq_zero, ← toNat_countCovered columns (valid.short row), none]
  rfl

/-- An even row that holds one wanted column holds another, and they are not both covered. -/
theorem exists_uncovered (valid : t.Valid s) {wanted : Nat → Bool} {columns : ByteArray} {row column : Nat}
    (even : meets (t.row row).toList wanted = false) (inRow : column ∈ (t.row row).toList) (isWanted : wanted column)
    (few : countCovered columns (t.row row) ≤ 1) :
    ∃ other ∈ (t.row row).toList, wanted other ∧ !isCovered (columns.get! other) := by
  false_or_by_contra
  rw [UInt32.le_iff_toNat_le, toNat_countCovered columns (valid.short row)] at few
  have most := List.countP_mono_left (l := (t.row row).toList) (p := wanted)
    (q := fun column => isCovered (columns.get! column)) (by grind)
  have least := List.countP_pos_iff.2 ⟨column, inRow, isWanted⟩
  have parity := countP_mod_two (t.row row).toList wanted
  simp only [even, Bool.toNat_false, UInt32.toNat_one] at parity few
  omega

theorem Holds.parity (holds : Holds s t v node) (row : Nat) :
    isOdd (node.rows.get! row) = meets (t.row row).toList (rest v node.taken) :=
  holds.choose_spec.1.parity row

theorem fits_of_rest {taken : List Nat} {column : Nat} (cheapest : s.Cheapest v) (wanted : rest v taken column) :
    column < s.problem.width :=
  cheapest.logical.fits column (Bool.and_eq_true_iff.1 wanted).1

theorem Holds.not_deadEnd (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) {column : Nat}
    (wanted : rest v node.taken column) : ¬node.isDeadEnd t column := by
  simp only [Node.isDeadEnd, Numbers.any_eq, Bool.and_eq_true, List.any_eq_true, beq_iff_eq, decide_eq_true_eq,
    Bool.not_eq_true', holds.parity]
  rintro ⟨full, row, through, even, few⟩
  obtain ⟨other, -, isWanted, bare⟩ :=
    exists_uncovered valid even ((valid.mem_through (fits_of_rest cheapest wanted)).1 through) wanted few
  simp [(full ▸ holds.leaves cheapest).covered isWanted] at bare

/-- A packed row still has a covered column. -/
theorem Holds.not_packed (holds : Holds s t v node) (valid : t.Valid s) {row : Nat}
    (none : node.countCovered t row = 0) : ¬isPacked (node.rows.get! row) := fun marked => by
  obtain ⟨packed, packs, -⟩ := holds
  obtain ⟨column, inRow, wanted⟩ := packs.needs row (packs.listed row marked)
  exact uncovered_of_count valid none column inRow (packs.covers row (packs.listed row marked) column inRow wanted)

theorem Holds.not_known (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) :
    ¬t.isKnown node.taken := fun known => valid.known _ known v cheapest holds.choose_spec.1.inside

end Certify.Search
