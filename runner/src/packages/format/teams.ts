/**
 * A package may list an agent in several teams, and here it has one: the first that includes it,
 * or else the first that it manages.
 */
export function teamOfEach<Team, Agent>(
  teams: { team: Team; members: Agent[]; manager: Agent | undefined }[],
): Map<Agent, Team> {
  const claims = [
    ...teams.flatMap(({ team, members }) => members.map((agent): [Agent, Team] => [agent, team])),
    ...teams.flatMap(({ team, manager }): [Agent, Team][] => (manager ? [[manager, team]] : [])),
  ];
  return new Map(claims.reverse());
}
