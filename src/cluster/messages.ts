// With CORE_PROCESSES, the process that was started is the primary. It owns the port, hands each connection to
// a member, which works as a replica would, and speaks for all in the log and the metrics.
//
// node:cluster does not serve here: its port is closed until a member is ready, and it never closes or hands on
// a connection that it had offered to a member that then died.

/** In a member's environment. */
export const MEMBER_MARK = 'PLATFORM_CORE_MEMBER';

/** `connection` comes with a socket. `dismissed` follows the last of those. `ping` asks a silent member to say `ready` again. */
export type ToMember = 'connection' | 'dismissed' | 'ping';

/** A member gets connections between `ready` and `leaving`, and answers each with `taken`. */
export type ToPrimary = 'ready' | 'taken' | 'leaving';
