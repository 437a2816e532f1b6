import Certify.Rules.Search.Erasure
import Certify.Rules.Search.Moves

/-! Closes a node: branch on an odd row while it has covered columns, then pack it, and choose the next. -/
namespace Certify.Search

/-- What a replay carries from node to node. Only `stuck` matters to the proof. -/
structure Progress where
  spares : Array Node
  /-- For each room, how well erasure has done lately. It is tried from 128 up. -/
  credit : ByteArray
  /-- Whether some node stayed open. -/
  stuck : Bool

namespace Progress

def start : Progress := ⟨#[], ⟨.replicate 257 128⟩, false⟩

@[noinline] def closed (progress : Progress) (node : Node) : Progress :=
  { progress with spares := progress.spares.push node }

@[noinline] def giveUp (progress : Progress) : Progress := { progress with stuck := true }

@[noinline] def spare (t : @& Tables) (progress : @& Progress) : Node :=
  if some : 0 < progress.spares.size then progress.spares[progress.spares.size - 1] else .blank t

@[noinline] def useSpare (progress : Progress) : Progress := { progress with spares := progress.spares.pop }

@[noinline] def earn (credit : ByteArray) (room : Nat) (amount : UInt8) : ByteArray :=
  change (fun credit => min (credit + amount) 192) credit room

@[noinline] def note (progress : Progress) (room : Nat) (amount : UInt8) : Progress :=
  { progress with credit := earn progress.credit room amount }

end Progress

/--
`fresh` says that the row has just been chosen. Erasure gains 16 credits when it closes a node and loses as many when it
fails, so where it mostly fails it is tried on one node in 16. The fuel limits the number of moves on a path.
-/
def close (t : @& Tables) (node : Node) (row : UInt32) (fresh : Bool) (progress : Progress) : (fuel : Nat) → Progress
  | 0 => progress.giveUp
  | fuel + 1 =>
    if node.room == 0 then progress.closed node
    else if !isOdd (node.rows.get! row.toNat) then
      if t.isKnown node.taken then progress.closed node else progress.giveUp
    else if node.countCovered t row.toNat == 0 then
      if isPacked (node.rows.get! row.toNat) || node.room == 1 then progress.closed node
      else
        let node := node.pack t row.toNat
        close t node (node.chooseRow t) true progress fuel
    else if fresh && t.roomForErasure ≤ node.room then
      if progress.credit.get! node.room < 128 then close t node row false (progress.note node.room 1) fuel
      else if closesByErasure t node then (progress.note node.room 16).closed node
      else close t node row false (progress.note node.room (-16)) fuel
    else
      let column := (chooseColumn node.columns (t.row row.toNat)).toNat
      if node.isDeadEnd t column then close t (node.ban column) row false progress fuel
      else
        let spare := progress.spare t
        let progress := progress.useSpare
        let child := node.child t column spare
        let progress := close t child (child.chooseRow t) true progress fuel
        if progress.stuck then progress else close t (node.ban column) row false progress fuel

def closes (t : Tables) (node : Node) : Bool := !(close t node (node.chooseRow t) true .start (2 ^ 30)).stuck

variable {s : Setting} {t : Tables} {v : Nat → Bool} {node : Node}

theorem Holds.stays_open (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) (row : UInt32)
    (fresh : Bool) (progress : Progress) (fuel : Nat) : (close t node row fresh progress fuel).stuck = true := by
  induction fuel generalizing node row fresh progress with
  | zero => rfl
  | succ fuel ih =>
    have room := (holds.leaves cheapest).room_pos
    rw [close, if_neg (by simpa using Nat.ne_of_gt room)]
    by_cases odd : isOdd (node.rows.get! row.toNat)
    case neg => rw [if_pos (by simpa using odd), if_neg (holds.not_known valid cheapest)]; rfl
    rw [if_neg (by simpa using odd)]
    by_cases none : node.countCovered t row.toNat = 0
    · have packed := holds.pack valid odd none
      have more : node.room ≠ 1 := by have : 0 < node.room - 1 := (packed.leaves cheapest).room_pos; omega
      rw [if_pos (beq_of_eq none), if_neg (by simp [holds.not_packed valid none, more])]
      exact ih packed _ _ _
    rw [if_neg (by simpa using none), holds.not_closesByErasure valid cheapest]
    generalize (chooseColumn node.columns (t.row row.toNat)).toNat = column
    by_cases wanted : rest v node.taken column
    · simp [apply_ite Progress.stuck, ih holds, holds.not_deadEnd valid cheapest wanted,
        ih (holds.child valid cheapest wanted _)]
    · simp [apply_ite Progress.stuck, ih holds, ih (holds.ban wanted)]

theorem Holds.not_closes (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) :
    ¬closes t node := by
  simp [closes, holds.stays_open valid cheapest]

/-- One move, which leaves at most two cases. -/
def split (t : Tables) (node : Node) : List Node :=
  let row := (node.chooseRow t).toNat
  if !isOdd (node.rows.get! row) then if t.isKnown node.taken then [] else [node]
  else if node.countCovered t row == 0 then if isPacked (node.rows.get! row) then [] else [node.pack t row]
  else
    let column := (chooseColumn node.columns (t.row row)).toNat
    [node.child t column (.blank t), node.ban column]

theorem Holds.split (holds : Holds s t v node) (valid : t.Valid s) (cheapest : s.Cheapest v) :
    ∃ part ∈ split t node, Holds s t v part := by
  unfold Search.split
  extract_lets row column
  by_cases odd : isOdd (node.rows.get! row)
  case neg => simpa [odd, holds.not_known valid cheapest] using holds
  by_cases none : node.countCovered t row = 0
  · simpa [odd, none, holds.not_packed valid none] using holds.pack valid odd none
  by_cases wanted : rest v node.taken column
  · simp [odd, none, holds.child valid cheapest wanted]
  · simp [odd, none, holds.ban wanted]

/-- A node with no more room than this closes too soon to be worth several jobs. -/
def smallRoom : Nat := 7

/-- Splits the nodes with the most room, whose trees are the largest, until there are enough. -/
def cut (t : Tables) (enough : Nat) (nodes : List Node) : (rounds : Nat) → List Node
  | 0 => nodes
  | rounds + 1 =>
    let most := nodes.foldl (max · ·.room) 0
    if enough ≤ nodes.length || most ≤ smallRoom then nodes
    else cut t enough (nodes.flatMap fun node => if node.room == most then split t node else [node]) rounds

theorem exists_holds_cut (valid : t.Valid s) (cheapest : s.Cheapest v) {nodes : List Node}
    (some : ∃ node ∈ nodes, Holds s t v node) (enough rounds : Nat) :
    ∃ part ∈ cut t enough nodes rounds, Holds s t v part := by
  fun_induction cut with
  | case1 | case2 => exact some
  | case3 nodes rounds most _ ih =>
    obtain ⟨node, member, holds⟩ := some
    obtain ⟨part, isPart, holds⟩ : ∃ part ∈ (if node.room == most then split t node else [node]), Holds s t v part := by
      split
      · exact holds.split valid cheapest
      · exact ⟨node, .head _, holds⟩
    exact ih ⟨part, List.mem_flatMap.2 ⟨node, member, isPart⟩, holds⟩

end Certify.Search
