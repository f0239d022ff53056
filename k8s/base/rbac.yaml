# It has no rights here, and is the place for a cloud role that reaches the store.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: renderfarm-coordinator
---
# Nodes list the pods of their own namespace to find the coordinators. Nothing else calls the API.
apiVersion: v1
kind: ServiceAccount
metadata:
  name: renderfarm-node
---
apiVersion: rbac.authorization.k8s.io/v1
kind: Role
metadata:
  name: renderfarm-node
rules:
  - {apiGroups: [""], resources: [pods], verbs: [list]}
---
apiVersion: rbac.authorization.k8s.io/v1
kind: RoleBinding
metadata:
  name: renderfarm-node
roleRef: {apiGroup: rbac.authorization.k8s.io, kind: Role, name: renderfarm-node}
subjects:
  - {kind: ServiceAccount, name: renderfarm-node}
