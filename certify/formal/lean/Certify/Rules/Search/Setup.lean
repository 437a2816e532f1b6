import Certify.Rules.Search.Peeling
import Certify.Rules.Search.Symmetries

/-! Builds the tables of a search from its rows and its caps. -/
namespace Certify.Search

variable {s : Setting}

/-- `rowsOf` is the transpose of the checks and the observables. -/
def isNull (width : Nat) (rowsOf : Array Row) (word : List Nat) : Bool :=
  (sumOf rowsOf word).isEmpty && !word.isEmpty && word.all (· < width) && word.Nodup

def allRowsOf (problem : Problem) : Array Row := transpose problem.width (problem.checks ++ problem.observables).toArray

theorem isNull_sound {word : List Nat} (checked : isNull s.problem.width (allRowsOf s.problem) word) :
    s.IsNull word ∧ word ≠ [] := by
  simp only [isNull, Bool.and_eq_true, List.isEmpty_iff, Bool.not_eq_true', List.isEmpty_eq_false_iff,
    List.all_eq_true, decide_eq_true_eq] at checked
  obtain ⟨⟨⟨sum, nonempty⟩, fits⟩, distinct⟩ := checked
  refine ⟨⟨distinct, fits, fun row member => ?_⟩, nonempty⟩
  obtain ⟨index, listed⟩ := List.getElem?_of_mem member
  have even := meets_sumOf (allRowsOf s.problem) word (· == index)
  rw [sum, meets_nil] at even
  rw [meets_mem row distinct, even]
  refine meets_congr fun column member => ?_
  rw [meets_single, meets_single, allRowsOf, count_transpose (fits column member), Array.getD_eq_getD_getElem?,
    List.getElem?_toArray, listed]
  rfl

/-- Rows are filled up with the column `width`, which is never free, so that most have the same number of cells. -/
def padded (width : Nat) (row : Row) : Row :=
  (row.filter (· < width)).reverse ++ .replicate ((6 - row.length % 6) % 6) width

theorem meets_padded {problem : Problem} {v : Nat → Bool} (logical : problem.IsLogical v) (row : Row) :
    meets (padded problem.width row) v = meets row v := by
  have fits := logical.fits
  rw [padded, meets_append, meets_reverse, meets_eq_false (row := .replicate ..) (by grind), Bool.xor_false]
  induction row <;> grind [meets]

def Cap.of (s : Setting) (since budget : Nat) (word : List Nat) : Cap where
  columns := .ofList (word.filter (· < UInt32.size))
  budget
  since
  threshold := (budget / (word.map s.price).foldl max 1).toUInt32

theorem Cap.obeyed_of {since budget : Nat} {word : List Nat} (obeyed : s.Obeyed word budget) :
    s.Obeyed (Cap.of s since budget word).columns.toList (Cap.of s since budget word).budget := by
  intro v cheapest
  rw [Cap.of, Numbers.toList_ofList (by simp)]
  refine Nat.le_trans ?_ (obeyed v cheapest)
  obtain ⟨others, parts⟩ := ((List.filter_sublist (p := (· < UInt32.size)) (l := word)).filter v).exists_perm_append
  rw [Setting.cost, Setting.cost, Setting.priceOf, Setting.priceOf, (parts.map _).sum_nat]
  simp

/-- Caps on null words of at most this weight are worth their cost even in a full node. -/
def lightNullWord : Nat := 4

/-- Erasure costs a few passes over the columns, and a tree triples with each unit of room. -/
def leastRoomForErasure (width : Nat) : Option Nat :=
  ([(1000, 4), (3000, 5), (9000, 6), (20000, 7)].find? fun (widest, _) => width ≤ widest).map Prod.snd

def randomSignatures (size : Nat) (rows : Array Row) : Signatures :=
  (List.range rows.size).foldl (init := .zeros size) fun signatures row =>
    signatures.addRow (.ofList (rows.getD row [])) (randomBits row)

/-- The test passes only words that hold a listed one. -/
def Setting.Recognises (s : Setting) (isListed : List Nat → Bool) : Prop :=
  ∀ word, isListed word → ∃ listed ∈ s.listed, listed ⊆ word

/-- The tables under the first root. -/
def Tables.of (s : Setting) (isListed : List Nat → Bool) (rows : Array Row) (caps : List Cap) : Tables :=
  let width := s.problem.width
  let rowsOf := transpose width rows
  let allRowsOf := allRowsOf s.problem
  { rows := rows.map .ofList
    rowsOf := rowsOf.map .ofList
    capsOf := indexBy (·.columns.toList) width caps
    prices := (Array.range width).map s.price
    isKnown := fun word => isNull width allRowsOf word || isListed word
    random := randomSignatures (width + 1) rows
    root := 0
    roomForErasure := (leastRoomForErasure width).getD (s.limit + 2)
    mostOdd := min rows.size ((s.limit + 1) * rowsOf.foldl (max · ·.length) 0)
    roomForCaps := if caps.any fun cap => cap.since == 0 && cap.columns.toList.length ≤ lightNullWord then 1 else 2 }

/-- Whether every index and every count fits in 32 bits. -/
def areSmall (rows : Array Row) : Bool :=
  rows.size < UInt32.size && rows.all fun row => row.length < UInt32.size && row.all (· < UInt32.size)

theorem Tables.valid_of {isListed : List Nat → Bool} {rows : Array Row} {caps : List Cap} {root : Nat}
    (recognises : s.Recognises isListed) (small : areSmall rows)
    (even : ∀ v, s.problem.IsLogical v → ∀ row ∈ rows, meets row v = false)
    (obeyed : ∀ cap ∈ caps, cap.since ≤ root → s.Obeyed cap.columns.toList cap.budget) :
    Valid { Tables.of s isListed rows caps with root } s := by
  simp only [areSmall, Bool.and_eq_true, decide_eq_true_eq, Array.all_eq_true_iff_forall_mem, List.all_eq_true] at small
  have unboxed (lists : Array Row) (index : Nat) (small : ∀ number ∈ lists.getD index [], number < UInt32.size) :
      (lists.map Numbers.ofList)[index]!.toList = lists.getD index [] := by
    rw [← Numbers.toList_ofList small]
    by_cases inside : index < lists.size <;> simp [inside] <;> rfl
  have cases (index : Nat) : rows.getD index [] ∈ rows ∨ rows.getD index [] = [] := by
    by_cases inside : index < rows.size <;> simp [inside]
  have fit (index : Nat) : ∀ column ∈ rows.getD index [], column < UInt32.size :=
    (cases index).elim (small.2 _ · |>.2) (by rw [·]; nofun)
  have evenRow (v) (logical : s.problem.IsLogical v) (index : Nat) : meets (rows.getD index []) v = false :=
    (cases index).elim (even v logical _) (by rw [·]; rfl)
  have row (index : Nat) :
      (Tables.row { Tables.of s isListed rows caps with root } index).toList = rows.getD index [] :=
    unboxed rows index (fit index)
  exact {
    even := fun v logical index => row index ▸ evenRow v logical index
    short := fun index => row index ▸ (cases index).elim (small.2 _ · |>.1) (by rw [·]; decide)
    transposed := fun column fits index => by
      rw [row, ← count_transpose fits]
      refine congrArg _ (unboxed _ column fun other member => Nat.lt_trans ?_ small.1)
      rw [← List.count_pos_iff, count_transpose fits] at member
      false_or_by_contra
      simp [*] at member
    obeyed := fun column cap member => obeyed cap (mem_of_mem_indexBy member)
    price := fun column => by
      by_cases fits : column < s.problem.width <;> simp [Tables.price, Tables.of, fits]
    random := fun v logical =>
      List.foldlRecOn (motive := (Signatures.Balance · _ v)) _ _ (Signatures.balance_zeros (Nat.le_succ _))
        fun _ balance index _ => balance.addRow logical.fits
          ((Numbers.toList_ofList (fit index)).symm ▸ evenRow v logical index) _
    known := fun word checked => by
      obtain null | listed := Bool.or_eq_true_iff.1 checked
      · exact (isNull_sound null).1.refuted (isNull_sound null).2
      · obtain ⟨part, member, inside⟩ := recognises word listed
        exact fun v cheapest holds => cheapest.unlisted part member fun column held => holds column (inside held) }

end Certify.Search
