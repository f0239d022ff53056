# What may come in. What goes out is left open, since the Kubernetes API, the database and the store differ by cluster.
apiVersion: networking.k8s.io/v1
kind: NetworkPolicy
metadata:
  name: renderfarm
spec:
  podSelector:
    matchLabels: {app.kubernetes.io/name: renderfarm}
  policyTypes: [Ingress]
  ingress:
    - from:
        - podSelector:
            matchLabels: {app.kubernetes.io/name: renderfarm}
      ports: [{port: 7401}, {port: 8558}]
    # The API and the metrics: for this namespace, and for those of clients, an ingress and Prometheus once they have this label.
    - from:
        - podSelector: {}
        - namespaceSelector:
            matchLabels: {renderfarm-access: "true"}
      ports: [{port: 7400}, {port: 7402}]
